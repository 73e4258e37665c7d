#include "scenarios/src/run/assemble.hpp"

#include <algorithm>

#include "engine/core/version.hpp"
#include "engine/store/compression.hpp"
#include "scenarios/src/experiment/stored_scenario.hpp"
#include "scenarios/src/log/case_writer.hpp"
#include "scenarios/src/log/columns.hpp"

namespace brpsim {
namespace {

namespace fs = std::filesystem;

hdf5::Group create_log(const Experiment& experiment, const Shard& shard, const fs::path& path, bool complete) {
  hdf5::Group root = hdf5::create_file(path);
  root.set_attribute("format_version", log_format_version);
  root.set_attribute("revision", log_revision);
  root.set_attribute("brpsim_version", std::string(version()));
  root.set_attribute("name", experiment.name());
  root.set_attribute("seed", experiment.settings()["seed"].integer());
  root.set_attribute("complete", std::int64_t{complete ? 1 : 0});
  if (shard.count > 1) {
    root.set_attribute("shard", static_cast<std::int64_t>(shard.index));
    root.set_attribute("shards", static_cast<std::int64_t>(shard.count));
  }
  if (!experiment.sweep().empty()) root.set_attribute("sweep_keys", experiment.sweep().keys());
  store_scenario(experiment, root);
  return root;
}

// Where some rows of a column lie in its dataset.
std::pair<hdf5::Shape, hdf5::Shape> place_of(const LogColumn& column, std::size_t replication_row,
                                             std::size_t first_row, std::size_t rows) {
  if (column.per_agent()) return {{replication_row, first_row, 0}, {1, rows, column.row_size}};
  return {{replication_row, first_row}, {1, rows}};
}

// Copies slabs into their datasets. Only the cases that were running together are open at a time.
class SlabWriter {
 public:
  SlabWriter(const Experiment& experiment, const LogScope& scope, const hdf5::Group& cases)
      : experiment_(experiment), scope_(scope), cases_(cases) {}

  void write(const SlabLabel& slab, std::string_view payload) {
    const OpenCase& open = open_case(slab.case_index);
    const auto replication = std::ranges::lower_bound(open.replications, slab.replication);
    if (replication == open.replications.end() || *replication != slab.replication ||
        slab.first_row + slab.rows > open.rows)
      return;
    const LogColumn& column = open.columns.at(slab.column);
    const auto [first, count] = place_of(column, replication - open.replications.begin(), slab.first_row, slab.rows);
    const bool whole_chunk = slab.first_row % column.chunk_rows == 0 && slab.stored_rows == column.chunk_rows &&
                             (slab.rows == slab.stored_rows || slab.first_row + slab.rows == open.rows);
    if (whole_chunk) return open.datasets[slab.column].write_chunk(first, payload);
    std::vector<double> values = expand_chunk(payload, slab.stored_rows * column.row_size);
    values.resize(slab.rows * column.row_size);
    open.datasets[slab.column].write(first, count, values);
  }

 private:
  struct OpenCase {
    std::size_t rows = 0;
    std::vector<std::uint32_t> replications;
    std::vector<LogColumn> columns;
    std::vector<hdf5::Dataset> datasets;
  };

  const OpenCase& open_case(std::size_t index) {
    constexpr std::size_t most_open = 64;
    if (const auto found = open_.find(index); found != open_.end()) return found->second;
    if (open_.size() >= most_open) open_.erase(open_.begin());
    const Model model = experiment_.model(index);
    OpenCase& opened = open_[index] = {logged_rows(model), scope_.of(experiment_, index), columns_of(model), {}};
    const hdf5::Group group = cases_.group(experiment_.cases()[index].name);
    for (const LogColumn& column : opened.columns)
      opened.datasets.push_back(group.dataset(column.table + "/" + column.name));
    return opened;
  }

  const Experiment& experiment_;
  const LogScope& scope_;
  const hdf5::Group& cases_;
  std::map<std::size_t, OpenCase> open_;
};

void write_cases(const Experiment& experiment, const LogScope& scope, const ProgressIndex& progress,
                 const fs::path& path, hdf5::Group& root, const Poll& poll) {
  constexpr std::size_t cases_per_opening = 250;
  for (std::size_t index = 0; index < experiment.cases().size(); ++index) {
    // HDF5 remembers every gap that it leaves in a file until it is closed, which adds up over many cases.
    if (index > 0 && index % cases_per_opening == 0) {
      root.close();
      root = hdf5::amend_file(path);
    }
    const CaseInfo& info = experiment.cases()[index];
    const std::vector<std::uint32_t> replications = scope.of(experiment, index);
    if (replications.empty()) continue;
    const CaseNames names{info.name, info.design, info.learner, experiment.sweep().values_at(info.point)};
    write_case(root.group("cases"), names, experiment.model(index), replications, [&](std::size_t row) {
      poll();
      if (progress.rounds_done(index, replications[row]) != info.rounds)
        throw std::runtime_error("a journal was damaged while the run lasted");
      return progress.state(index, replications[row]);
    });
  }
}

void write_columns(const Experiment& experiment, const LogScope& scope, const ProgressIndex& progress,
                   const hdf5::Group& cases, File& log, const Poll& poll) {
  constexpr std::size_t bytes_per_sync = 1U << 22U;
  std::size_t unsynced = 0;
  SlabWriter slabs(experiment, scope, cases);
  for (const fs::path& journal : progress.journals()) {
    JournalReader(journal).scan([&](const JournalReader::Record& record) {
      poll();
      if (const auto slab = SlabLabel::from(record.label)) slabs.write(*slab, record.payload);
      if ((unsynced += record.payload.size()) < bytes_per_sync) return;
      log.start_sync();
      unsynced = 0;
    });
  }
}

}  // namespace

std::vector<std::uint32_t> LogScope::of(const Experiment& experiment, std::size_t case_index) const {
  return shard.share(first_replications(replications.value_or(experiment.cases()[case_index].replications)), case_index,
                     experiment.cases().size());
}

void write_unfinished_log(const Experiment& experiment, const Shard& shard, const fs::path& path) {
  hdf5::Group root = create_log(experiment, shard, path, false);
  static_cast<void>(root.create_group("cases"));
  root.close();
}

void assemble_log(const Experiment& experiment, const LogScope& scope, const ProgressIndex& progress,
                  const fs::path& path, const Poll& poll) {
  hdf5::Group root = create_log(experiment, scope.shard, path, true);
  static_cast<void>(root.create_group("cases"));
  write_cases(experiment, scope, progress, path, root, poll);
  File log(path, File::Mode::read);
  write_columns(experiment, scope, progress, root.group("cases"), log, poll);
  root.close();
}

Shard shard_of(const LogFile& log) {
  return log.reading([&] {
    if (!log.root().has_attribute("shards")) return Shard();
    return Shard{static_cast<std::size_t>(log.root().integer_attribute("shard")),
                 static_cast<std::size_t>(log.root().integer_attribute("shards"))};
  });
}

}  // namespace brpsim
