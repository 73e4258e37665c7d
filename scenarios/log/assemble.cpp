#include "scenarios/log/assemble.hpp"

#include <deque>
#include <map>

#include "engine/core/version.hpp"
#include "engine/store/compression.hpp"
#include "scenarios/log/case_writer.hpp"
#include "scenarios/log/columns.hpp"
#include "scenarios/log/stored_scenario.hpp"

namespace brpsim {
namespace {

namespace fs = std::filesystem;

hdf5::Group create_log(const Experiment& experiment, const fs::path& path, bool complete) {
  hdf5::Group root = hdf5::create_file(path);
  root.set_attribute("format_version", log_format_version);
  root.set_attribute("brpsim_version", std::string(version()));
  root.set_attribute("name", experiment.name());
  root.set_attribute("seed", experiment.settings()["seed"].integer());
  root.set_attribute("complete", std::int64_t{complete ? 1 : 0});
  store_scenario(experiment, root);
  return root;
}

struct StatePlace {
  const JournalReader* journal = nullptr;
  std::uint64_t offset = 0;
  std::uint64_t rounds = 0;
};

// Copies slabs into their datasets. Only the cases that were running together are open at a time.
class SlabWriter {
 public:
  SlabWriter(const Experiment& experiment, const hdf5::Group& cases) : experiment_(experiment), cases_(cases) {}

  void write(const SlabLabel& slab, std::string_view payload) {
    const OpenCase& open = open_case(slab.case_index);
    const LogColumn& column = open.columns.at(slab.column);
    hdf5::Shape first{slab.replication, slab.first_row};
    hdf5::Shape count{1, slab.rows};
    if (column.per_agent()) {
      first.push_back(0);
      count.push_back(column.row_size);
    }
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
    std::vector<LogColumn> columns;
    std::vector<hdf5::Dataset> datasets;
  };

  const OpenCase& open_case(std::size_t index) {
    constexpr std::size_t most_open = 128;
    if (const auto found = open_.find(index); found != open_.end()) return found->second;
    if (open_.size() >= most_open) open_.erase(open_.begin());
    const Model model = experiment_.model(index);
    OpenCase& opened = open_[index] = {logged_rows(model), columns_of(model), {}};
    const hdf5::Group group = cases_.group(experiment_.cases()[index].name);
    for (const LogColumn& column : opened.columns)
      opened.datasets.push_back(group.dataset(column.table() + "/" + column.name));
    return opened;
  }

  const Experiment& experiment_;
  const hdf5::Group& cases_;
  std::map<std::size_t, OpenCase> open_;
};

struct Stopped {};

void write_cases(const Experiment& experiment, const std::deque<JournalReader>& journals, const hdf5::Group& cases,
                 const std::function<void()>& stop_if_asked) {
  std::vector<std::map<std::uint32_t, StatePlace>> latest(experiment.cases().size());
  for (const JournalReader& journal : journals) {
    journal.scan([&](const JournalReader::Record& record) {
      stop_if_asked();
      if (const auto state = StateLabel::from(record.label)) {
        StatePlace& place = latest.at(state->case_index)[state->replication];
        if (state->rounds >= place.rounds) place = {&journal, record.offset, state->rounds};
      }
    });
  }
  for (std::size_t index = 0; index < latest.size(); ++index) {
    const Model model = experiment.model(index);
    std::vector<std::uint32_t> replications;
    for (const auto& [replication, place] : latest[index]) {
      if (static_cast<std::int64_t>(place.rounds) == model.rounds) replications.push_back(replication);
    }
    if (replications.size() != model.replications) throw std::runtime_error("the run's journal is damaged");
    write_case(cases, experiment.cases()[index], model, replications, [&](std::size_t row) {
      stop_if_asked();
      const StatePlace& place = latest[index][replications[row]];
      return StoredState(place.journal->read(place.offset));
    });
  }
  SlabWriter slabs(experiment, cases);
  for (const JournalReader& journal : journals) {
    journal.scan([&](const JournalReader::Record& record) {
      stop_if_asked();
      if (const auto slab = SlabLabel::from(record.label)) slabs.write(*slab, record.payload);
    });
  }
}

}  // namespace

void write_unfinished_log(const Experiment& experiment, const fs::path& path) {
  hdf5::Group root = create_log(experiment, path, false);
  static_cast<void>(root.create_group("cases"));
  root.close();
}

bool assemble_log(const Experiment& experiment, const std::vector<fs::path>& journals, const fs::path& path,
                  const std::function<bool()>& keep_going) {
  const std::deque<JournalReader> readers(journals.begin(), journals.end());
  hdf5::Group root = create_log(experiment, path, true);
  try {
    write_cases(experiment, readers, root.create_group("cases"), [&] {
      if (!keep_going()) throw Stopped();
    });
  } catch (const Stopped&) {
    return false;
  }
  root.close();
  return true;
}

}  // namespace brpsim
