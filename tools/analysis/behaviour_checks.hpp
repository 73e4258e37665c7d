// The checks that need a little more simulation: the edge of the options, swings, and the distance from equilibrium.
#pragma once

#include <atomic>

#include "tools/analysis/comparison.hpp"
#include "tools/analysis/market_replay.hpp"

namespace brpsim {

// How many rounds check_behaviour simulates in each replication that it takes.
std::int64_t rounds_to_check(const Model& model);

void check_behaviour(const Model& model, const FinalStates& states, CaseResult& result, const std::atomic<bool>& stop);

}  // namespace brpsim
