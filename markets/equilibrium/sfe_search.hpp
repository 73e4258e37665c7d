// The two-level search for pure equilibria. A sub-interval is a range of forward volume between two neighbouring
// levels of demand, in which the system is on a known side in every state.
#pragma once

#include <optional>
#include <vector>

#include "markets/equilibrium/supply_game.hpp"

namespace brpsim {

// A profile is an equilibrium when nobody can gain more utility than this.
inline constexpr double sfe_tolerance = 1e-6;

struct SfePoint {
  SfeTriple intercepts{};
  SfeTriple gain_within{};
  SfeTriple gain_overall{};
};

struct SfeSubInterval {
  SfePair volumes{};
  bool reachable = false;               // by intercepts within the bounds
  std::optional<SfePoint> equilibrium;  // of those found, the one closest to an equilibrium of the whole game
};

struct SfeSearch {
  std::vector<SfeSubInterval> sub_intervals;
  std::vector<SfePoint> equilibria;  // of the whole game, distinct in outcome, by rising forward price
};

SfeSearch sfe_search(const SfeGame& game);

}  // namespace brpsim
