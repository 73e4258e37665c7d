#include "scenarios/src/run/earlier_work.hpp"

#include <algorithm>
#include <cmath>

#include "engine/store/compression.hpp"
#include "scenarios/src/log/columns.hpp"
#include "scenarios/src/log/saved_states.hpp"
#include "scenarios/src/run/journal_mark.hpp"

namespace brpsim {
namespace {

namespace fs = std::filesystem;

std::vector<double> unknown_values(std::size_t count) { return std::vector<double>(count, std::nan("")); }

void take_up_case(const LogFile& log, const Experiment& experiment, std::size_t index, JournalWriter& journal,
                  const Poll& poll) {
  const CaseInfo& info = experiment.cases()[index];
  const hdf5::Group group = log.case_group(info.name);
  const std::int64_t rounds = group.integer_attribute("rounds");
  const Model model = experiment.model(index);
  const std::size_t all_rows = logged_rows(model, rounds);
  const std::vector<LogColumn> columns = columns_of(model);
  const std::vector<double> replications = group.dataset("state/replication").read();
  for (std::size_t c = 0; c < columns.size(); ++c) {
    const LogColumn& column = columns[c];
    const hdf5::Group table = group.group(column.table());
    std::optional<hdf5::Dataset> dataset;
    if (table.has(column.name)) dataset = table.dataset(column.name);
    const auto read = [&](std::size_t row, std::size_t first_row, std::size_t rows) {
      if (!dataset) return unknown_values(rows * column.row_size);
      return column.per_agent() ? dataset->read({row, first_row, 0}, {1, rows, column.row_size})
                                : dataset->read({row, first_row}, {1, rows});
    };
    for (std::size_t row = 0; row < replications.size(); ++row) {
      for (std::size_t first_row = 0; first_row < all_rows; first_row += column.chunk_rows) {
        poll();
        const std::size_t rows = std::min(column.chunk_rows, all_rows - first_row);
        const SlabLabel slab{index, static_cast<std::uint64_t>(replications[row]), c, first_row, rows, rows};
        journal.append(slab.label(), compress_chunk(read(row, first_row, rows)));
      }
    }
  }
  const std::vector<std::string> metrics = group.dataset("trace/quantity").read_texts();
  for (std::size_t row = 0; row < replications.size(); ++row) {
    poll();
    State state = read_final_state(log, info.name, row);
    rearrange_history(state, metrics, experiment.layouts()[info.layout].metrics);
    append_state(journal, index, static_cast<std::uint32_t>(replications[row]), rounds, state);
  }
}

std::string_view table_of(std::string_view column) { return column.substr(0, column.find('/')); }

// A column that is new gets its rows along with the first one of its table.
void rewrite_slab(SlabLabel slab, std::string_view payload, const CaseLayout& stored, const CaseLayout& wanted,
                  std::size_t agents, JournalWriter& to) {
  const std::string& name = stored.columns.at(slab.column);
  const bool leads_table = *std::ranges::find(stored.columns, table_of(name), table_of) == name;
  for (slab.column = 0; slab.column < wanted.columns.size(); ++slab.column) {
    const std::string& column = wanted.columns[slab.column];
    if (column == name) {
      to.append(slab.label(), payload);
    } else if (leads_table && table_of(column) == table_of(name) && std::ranges::count(stored.columns, column) == 0) {
      const std::size_t row_size = table_of(column) == "agents" ? agents : 1;
      to.append(slab.label(), compress_chunk(unknown_values(slab.stored_rows * row_size)));
    }
  }
}

void rewrite(const fs::path& path, const JournalLayouts& stored, const Experiment& experiment, const Poll& poll) {
  const auto wanted = [&](std::size_t case_index) -> const CaseLayout& {
    return experiment.layouts()[experiment.cases().at(case_index).layout];
  };
  const fs::path draft = path.string() + ".new";
  fs::remove(draft);
  JournalWriter to(draft);
  mark_journal(to, experiment);
  JournalReader(path).scan([&](const JournalReader::Record& record) {
    poll();
    if (const auto slab = SlabLabel::from(record.label)) {
      rewrite_slab(*slab, record.payload, stored.of(slab->case_index), wanted(slab->case_index),
                   experiment.cases().at(slab->case_index).agents, to);
    } else if (const auto label = StateLabel::from(record.label)) {
      State state = StoredState(record).expand();
      rearrange_history(state, stored.of(label->case_index).metrics, wanted(label->case_index).metrics);
      append_state(to, label->case_index, static_cast<std::uint32_t>(label->replication),
                   static_cast<std::int64_t>(label->rounds), state);
    }
  });
  to.sync();
  publish(draft, path);
}

bool is_current(const JournalLayouts& stored, const Experiment& experiment) {
  for (std::size_t index = 0; index < experiment.cases().size(); ++index) {
    if (stored.of(index) != experiment.layouts()[experiment.cases()[index].layout]) return false;
  }
  return true;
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
  for (const auto& [path, layouts] : outdated) rewrite(path, layouts, experiment, poll);
}

}  // namespace brpsim
