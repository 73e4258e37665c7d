// Plants that sell a block in each round to a load that moves smoothly, in a straight line from the middle of one
// round to the middle of the next. Following that line balances the system and leaves the plant an imbalance against
// its blocks. Jumping at the boundary does the opposite. The load's own imbalance belongs to the rest of the system.
#pragma once

#include "agents/gaming/strategy.hpp"

namespace brpsim {

StrategyType boundary_ramp_strategy();

}  // namespace brpsim
