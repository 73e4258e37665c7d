#include "scenarios/src/log/records.hpp"

#include "engine/store/compression.hpp"

namespace brpsim {
namespace {

constexpr std::uint64_t slab_kind = 1;
constexpr std::uint64_t state_kind = 2;
constexpr std::uint64_t mark_kind = 3;

}  // namespace

RecordLabel SlabLabel::label() const {
  return {slab_kind, case_index, replication, column, first_row, rows, stored_rows};
}

std::optional<SlabLabel> SlabLabel::from(const RecordLabel& label) {
  if (label[0] != slab_kind) return std::nullopt;
  return SlabLabel{label[1], label[2], label[3], label[4], label[5], label[6]};
}

RecordLabel StateLabel::label() const { return {state_kind, case_index, replication, rounds, values}; }

std::optional<StateLabel> StateLabel::from(const RecordLabel& label) {
  if (label[0] != state_kind) return std::nullopt;
  return StateLabel{label[1], label[2], label[3], label[4]};
}

RecordLabel MarkLabel::label() const { return {mark_kind, release, scenario}; }

std::optional<MarkLabel> MarkLabel::from(const RecordLabel& label) {
  if (label[0] != mark_kind) return std::nullopt;
  return MarkLabel{label[1], label[2]};
}

void append_state(JournalWriter& journal, std::size_t case_index, std::uint32_t replication, std::int64_t rounds,
                  const State& state) {
  const FlatState flat = flatten(state);
  const StateLabel label{case_index, replication, static_cast<std::uint64_t>(rounds), flat.values.size()};
  journal.append(label.label(), flat.layout + '\0' + compress_chunk(flat.values));
}

StoredState::StoredState(const JournalReader::Record& record)
    : layout(record.payload.substr(0, record.payload.find('\0'))),
      compressed(record.payload.substr(layout.size() + 1)),
      values(StateLabel::from(record.label).value().values) {}

State StoredState::expand() const { return unflatten({layout, expand_chunk(compressed, values)}); }

}  // namespace brpsim
