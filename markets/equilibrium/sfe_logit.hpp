// Mixed strategies on a grid of intercepts, found by following the logit equilibrium as the players' noise falls.
// Best-reply dynamics such as fictitious play cycle in this game; a path of equilibria does not need to be stable.
#pragma once

#include <array>
#include <cstddef>

#include "markets/equilibrium/supply_game.hpp"

namespace brpsim {

inline constexpr std::size_t sfe_grid_size = 61;
// A number for each player and grid point: an intercept, or its probability.
using SfeGrid = std::array<std::array<double, sfe_grid_size>, 3>;

// The probabilities at the point on the path from which deviating on the grid gains least.
SfeGrid sfe_follow_logit_path(const SfeGame& game, const SfeGrid& grid);

}  // namespace brpsim
