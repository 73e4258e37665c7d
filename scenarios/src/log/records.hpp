// What a run writes to its journal. Records of the same place always hold the same numbers, so it does no harm when
// one is written twice.
#pragma once

#include <optional>

#include "engine/state/state.hpp"
#include "engine/store/journal.hpp"

namespace brpsim {

// Consecutive rows of one column of one replication. The payload is a compressed chunk of `stored_rows`, of which
// the first `rows` count.
struct SlabLabel {
  std::uint64_t case_index, replication, column, first_row, rows, stored_rows;

  [[nodiscard]] RecordLabel label() const;
  static std::optional<SlabLabel> from(const RecordLabel& label);
};

// One replication's state after `rounds`. It follows every slab up to that round.
struct StateLabel {
  std::uint64_t case_index, replication, rounds, values;

  [[nodiscard]] RecordLabel label() const;
  static std::optional<StateLabel> from(const RecordLabel& label);
};

// Which run a journal is of.
struct MarkLabel {
  std::uint64_t release, scenario;  // checksums

  [[nodiscard]] RecordLabel label() const;
  static std::optional<MarkLabel> from(const RecordLabel& label);
};

void append_state(JournalWriter& journal, std::size_t case_index, std::uint32_t replication, std::int64_t rounds,
                  const State& state);

// The parts of a state's payload.
struct StoredState {
  std::string layout;
  std::string compressed;
  std::size_t values = 0;

  explicit StoredState(const JournalReader::Record& record);
  [[nodiscard]] State expand() const;
};

}  // namespace brpsim
