#pragma once

#include "agents/gaming/strategy.hpp"

namespace brpsim {

const std::vector<StrategyType>& strategy_types();

// `options` declares what a learner chooses from.
Spec strategy_declaration(const Spec& options);

std::unique_ptr<Strategy> make_strategy(const StrategySetup& setup);

}  // namespace brpsim
