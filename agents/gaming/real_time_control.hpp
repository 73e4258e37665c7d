// Passive balancing: batteries or flexible loads that leave their schedule within the period, against the latest
// published system imbalance or towards its price. What is published includes their own earlier reaction, so with
// enough capacity and delay they overshoot. A store trades back towards half full at the day-ahead price.
#pragma once

#include "agents/gaming/strategy.hpp"

namespace brpsim {

StrategyType real_time_strategy();

}  // namespace brpsim
