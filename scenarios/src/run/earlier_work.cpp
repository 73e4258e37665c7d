#include "scenarios/src/run/earlier_work.hpp"

#include <algorithm>
#include <cmath>

#include "engine/store/compression.hpp"
#include "scenarios/src/log/columns.hpp"
#include "scenarios/src/log/saved_states.hpp"
#include "scenarios/src/run/journal_mark.hpp"
#include "scenarios/src/simulation/simulation.hpp"

namespace brpsim {
namespace {

namespace fs = std::filesystem;

// Takes up the work on one case that was stored under another layout.
class CaseUpgrade {
 public:
  CaseUpgrade(const Experiment& experiment, std::size_t index, bool is_of_first_release)
      : index_(index),
        layout_(experiment.layouts()[experiment.cases().at(index).layout]),
        is_of_first_release_(is_of_first_release),
        model_(experiment.model(index)),
        columns_(columns_of(model_)) {}

  // `read(first_row, rows)` gives the rows of the first `rounds`.
  template <class Read>
  void add_column(std::size_t column, std::uint64_t replication, std::int64_t rounds, Read read,
                  JournalWriter& to) const {
    const std::size_t all_rows = logged_rows(model_, rounds);
    for (std::size_t first_row = 0; first_row < all_rows; first_row += columns_[column].chunk_rows) {
      const std::size_t rows = std::min(columns_[column].chunk_rows, all_rows - first_row);
      to.append(SlabLabel{index_, replication, column, first_row, rows, rows}.label(),
                compress_chunk(read(first_row, rows)));
    }
  }

  // Columns that were not stored are unknown up to here.
  void add_unknown_columns(const CaseLayout& stored, std::uint64_t replication, std::int64_t rounds,
                           JournalWriter& to) const {
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      if (std::ranges::count(stored.columns, layout_.columns[c]) > 0) continue;
      const auto unknown = [&](std::size_t, std::size_t rows) {
        return std::vector<double>(rows * columns_[c].row_size, std::nan(""));
      };
      add_column(c, replication, rounds, unknown, to);
    }
  }

  // And so are metrics.
  void add_state(State state, const CaseLayout& stored, std::uint32_t replication, std::int64_t rounds,
                 JournalWriter& to) const {
    rearrange_history(state, stored.metrics, layout_.metrics, snapshot_size(model_));
    // All of a log's states must hold the same names, so an old one is restored and saved again.
    if (is_of_first_release_) state = Simulation(model_, Batch(model_.seed, {replication}), {state}).save(0);
    append_state(to, index_, replication, rounds, state);
  }

  [[nodiscard]] const CaseLayout& layout() const { return layout_; }
  [[nodiscard]] const std::vector<LogColumn>& columns() const { return columns_; }

 private:
  std::size_t index_;
  const CaseLayout& layout_;
  bool is_of_first_release_;
  Model model_;
  std::vector<LogColumn> columns_;
};

void take_up_case(const LogFile& log, const Experiment& experiment, std::size_t index, JournalWriter& journal,
                  const Poll& poll) {
  const std::string& name = experiment.cases()[index].name;
  const hdf5::Group group = log.case_group(name);
  const std::int64_t rounds = group.integer_attribute("rounds");
  const CaseUpgrade upgrade(experiment, index, log.is_of_first_release());
  const std::vector<double> replications = group.dataset("state/replication").read();
  CaseLayout stored{group.dataset("trace/quantity").read_texts(), {}};
  for (std::size_t c = 0; c < upgrade.columns().size(); ++c) {
    const LogColumn& column = upgrade.columns()[c];
    if (!group.has(column.table) || !group.group(column.table).has(column.name)) continue;
    const hdf5::Dataset dataset = group.dataset(stored.columns.emplace_back(upgrade.layout().columns[c]));
    for (std::size_t row = 0; row < replications.size(); ++row) {
      const auto read = [&](std::size_t first_row, std::size_t rows) {
        poll();
        return column.per_agent() ? dataset.read({row, first_row, 0}, {1, rows, column.row_size})
                                  : dataset.read({row, first_row}, {1, rows});
      };
      upgrade.add_column(c, static_cast<std::uint64_t>(replications[row]), rounds, read, journal);
    }
  }
  for (std::size_t row = 0; row < replications.size(); ++row) {
    poll();
    upgrade.add_unknown_columns(stored, static_cast<std::uint64_t>(replications[row]), rounds, journal);
    upgrade.add_state(read_final_state(log, name, row), stored, static_cast<std::uint32_t>(replications[row]), rounds,
                      journal);
  }
}

// `all` are the journals and checkpoints of the run.
void rewrite(const fs::path& path, const std::vector<fs::path>& all, const JournalLayouts& stored,
             const Experiment& experiment, const Poll& poll) {
  const auto wanted = [&](std::size_t case_index) -> const CaseLayout& {
    return experiment.layouts()[experiment.cases().at(case_index).layout];
  };
  const fs::path draft = path.string() + ".new";
  fs::remove(draft);
  JournalWriter to(draft);
  mark_journal(to, experiment);
  // A checkpoint is soon replaced, so the rows that its states need go into the journals of its generation.
  for (const fs::path& other : all) {
    const bool belongs = other == path || (other.extension() == ".checkpoint" &&
                                           WorkFolder::generation_of(other) == WorkFolder::generation_of(path));
    if (!belongs || path.extension() != ".journal") continue;
    JournalReader(other).scan([&](const JournalReader::Record& record) {
      poll();
      if (const auto label = StateLabel::from(record.label)) {
        CaseUpgrade(experiment, label->case_index, stored.is_of_first_release)
            .add_unknown_columns(stored.of(label->case_index), label->replication,
                                 static_cast<std::int64_t>(label->rounds), to);
      }
    });
  }
  JournalReader(path).scan([&](const JournalReader::Record& record) {
    poll();
    if (auto slab = SlabLabel::from(record.label)) {
      const std::vector<std::string>& columns = wanted(slab->case_index).columns;
      slab->column = std::ranges::find(columns, stored.of(slab->case_index).columns.at(slab->column)) - columns.begin();
      if (slab->column < columns.size()) to.append(slab->label(), record.payload);
    } else if (const auto label = StateLabel::from(record.label)) {
      CaseUpgrade(experiment, label->case_index, stored.is_of_first_release)
          .add_state(StoredState(record).expand(), stored.of(label->case_index),
                     static_cast<std::uint32_t>(label->replication), static_cast<std::int64_t>(label->rounds), to);
    }
  });
  to.sync();
  publish(draft, path);
}

bool is_current(const JournalLayouts& stored, const Experiment& experiment) {
  for (std::size_t index = 0; index < experiment.cases().size(); ++index) {
    if (stored.of(index) != experiment.layouts()[experiment.cases()[index].layout]) return false;
  }
  return !stored.is_of_first_release;
}

}  // namespace

void take_up_log(const LogFile& log, const Experiment& experiment, JournalWriter& journal, const Poll& poll) {
  log.reading([&] {
    const hdf5::Group cases = log.root().group("cases");
    for (std::size_t index = 0; index < experiment.cases().size(); ++index) {
      if (cases.has(experiment.cases()[index].name)) take_up_case(log, experiment, index, journal, poll);
    }
  });
}

void take_up_journals(const WorkFolder& folder, const Experiment& experiment, const Poll& poll) {
  std::map<int, JournalLayouts> by_generation;
  std::vector<std::pair<fs::path, JournalLayouts>> outdated;
  for (const fs::path& path : folder.journals()) {
    std::optional<JournalLayouts> layouts = read_mark(path, experiment);
    // A checkpoint has no mark of its own until it is rewritten.
    const int generation = WorkFolder::generation_of(path);
    if (layouts) by_generation.try_emplace(generation, *layouts);
    if (!layouts && by_generation.contains(generation)) layouts = by_generation[generation];
    if (layouts && !is_current(*layouts, experiment)) outdated.emplace_back(path, std::move(*layouts));
  }
  // The checkpoints first, so that none outlasts the mark that it depends on.
  std::ranges::reverse(outdated);
  for (const auto& [path, layouts] : outdated) rewrite(path, folder.journals(), layouts, experiment, poll);
}

}  // namespace brpsim
