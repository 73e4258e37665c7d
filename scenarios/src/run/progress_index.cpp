#include "scenarios/src/run/progress_index.hpp"

#include <algorithm>

namespace brpsim {
namespace {

// The rows of each column that are there without a gap.
struct Rows {
  std::size_t columns = 0;
  std::int64_t every = 1;
  std::map<std::uint32_t, std::vector<std::uint64_t>> by_replication;

  std::vector<std::uint64_t>& of(std::uint32_t replication) {
    return by_replication.try_emplace(replication, columns).first->second;
  }
};

}  // namespace

ProgressIndex::ProgressIndex(const Experiment& experiment, const std::vector<std::filesystem::path>& journals,
                             const Poll& poll)
    : journals_(journals), latest_(experiment.cases().size()) {
  std::map<std::size_t, Rows> rows_by_case;
  const auto rows_of = [&](std::size_t case_index) -> Rows& {
    const auto [entry, is_new] = rows_by_case.try_emplace(case_index);
    if (is_new)
      entry->second = {experiment.cases().at(case_index).columns, experiment.cases()[case_index].log_every, {}};
    return entry->second;
  };
  for (std::size_t journal = 0; journal < journals.size(); ++journal) {
    JournalReader(journals[journal]).scan([&](const JournalReader::Record& record) {
      poll();
      if (const auto slab = SlabLabel::from(record.label)) {
        std::uint64_t& rows = rows_of(slab->case_index).of(slab->replication).at(slab->column);
        if (slab->first_row <= rows) rows = std::max(rows, slab->first_row + slab->rows);
      } else if (const auto state = StateLabel::from(record.label)) {
        Rows& rows = rows_of(state->case_index);
        const auto rounds = static_cast<std::int64_t>(state->rounds);
        const auto covers = [&](std::uint64_t count) {
          return static_cast<std::int64_t>(count) * rows.every >= rounds;
        };
        if (rounds > experiment.cases()[state->case_index].rounds ||
            rounds <= rounds_done(state->case_index, state->replication))
          return;
        if (rows.columns == 0 || std::ranges::all_of(rows.of(state->replication), covers)) {
          latest_[state->case_index][state->replication] = {journal, record.offset, rounds};
        }
      }
    });
  }
}

std::int64_t ProgressIndex::rounds_done(std::size_t case_index, std::uint32_t replication) const {
  const auto place = latest_[case_index].find(replication);
  return place == latest_[case_index].end() ? 0 : place->second.rounds;
}

StoredState ProgressIndex::state(std::size_t case_index, std::uint32_t replication) const {
  const Place& place = latest_[case_index].at(replication);
  return StoredState(JournalReader(journals_[place.journal]).read(place.offset));
}

}  // namespace brpsim
