// Providers whose bid stands in the ladder, and who are BRPs too. One opens an imbalance that calls up its own bid.
// The other is paid for energy that it does not deliver: that is its imbalance, and later bids must cover it.
#pragma once

#include "agents/gaming/strategy.hpp"

namespace brpsim {

StrategyType self_activation_strategy();
StrategyType non_delivery_strategy();

// Whether a strategy's keys are those of a provider, and the side that it bids on.
std::optional<Direction> bid_direction(const Value& keys);

}  // namespace brpsim
