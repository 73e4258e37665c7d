#pragma once

#include "scenarios/src/model/model.hpp"

namespace brpsim {

// The names behind the positions in a case's stored numbers. A later release may have more, and in other places.
struct CaseLayout {
  std::vector<std::string> metrics;  // in a state's history
  std::vector<std::string> columns;  // in a journal's slabs, as "rounds/brp_cost"

  bool operator==(const CaseLayout&) const = default;
};

CaseLayout layout_of(const Model& model);

// Moves the history in a saved state from one list of metrics to another, and makes room for more policies after
// those that it has. What it lacks is NaN so far.
void rearrange_history(State& state, const std::vector<std::string>& stored, const std::vector<std::string>& wanted,
                       std::size_t snapshot_size);

}  // namespace brpsim
