// Plants that fail at random, after gate closure. From the next round on they could buy the lost output intraday, or
// leave it to the operator.
#pragma once

#include "agents/gaming/strategy.hpp"

namespace brpsim {

StrategyType uncovered_outage_strategy();

}  // namespace brpsim
