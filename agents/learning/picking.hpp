// Drawing one option for every cell, in proportion to its weight.
#pragma once

#include "engine/simd/cells.hpp"

namespace brpsim {

struct Draw {
  CellTable& weights;
  const float* uniforms = nullptr;
  std::size_t cells = 0;  // whole tiles
  std::int32_t* chosen = nullptr;
};

// Both return false if some cell's weights are out of range, and its pick is then not to be used.
bool pick(const Draw& draw);

// For a rule that changes only the option that it tried. Stores that option's new weight and cost, picks again, and
// leaves the next option's cost in `chosen_costs`: all in one pass over the tables.
bool replace_and_pick(const Draw& draw, const float* chosen_weights, CellTable& costs, float* chosen_costs);

}  // namespace brpsim
