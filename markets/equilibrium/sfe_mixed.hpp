// An approximate mixed equilibrium. Players are averse to the risk of demand and neutral to each other's mixing.
#pragma once

#include <array>
#include <vector>

#include "markets/equilibrium/supply_game.hpp"

namespace brpsim {

struct SfeChance {
  double intercept = 0;
  double probability = 0;
};

struct SfeMixed {
  std::array<std::vector<SfeChance>, 3> strategies;
  SfeTriple gain{};  // from the best deviation, searched off the grid of play too
};

SfeMixed sfe_mixed_equilibrium(const SfeGame& game);

}  // namespace brpsim
