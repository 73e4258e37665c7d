// Traders without metering points who follow a BorderRule. They expect the imbalance price to be a coefficient times
// the spot price: given, learned, or the design's own break-even. They know of any fine, and stay within its threshold
// when that is expected to pay better.
#pragma once

#include "agents/gaming/strategy.hpp"

namespace brpsim {

StrategyType import_strategy();
StrategyType export_strategy();

}  // namespace brpsim
