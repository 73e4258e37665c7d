// A player's exact best reply in the forward market.
#pragma once

#include <limits>

#include "markets/equilibrium/supply_game.hpp"

namespace brpsim {

struct SfeReply {
  double intercept = 0;
  double gain = 0;  // in utility, over staying put
};

inline constexpr SfePair sfe_any_volume{0, std::numeric_limits<double>::infinity()};

// The best of the intercepts that keep the forward volume within `volumes`.
SfeReply sfe_best_reply(const SfeGame& game, SfeTriple intercepts, std::size_t player, const SfePair& volumes);
SfeTriple sfe_gains(const SfeGame& game, const SfeTriple& intercepts, const SfePair& volumes);

}  // namespace brpsim
