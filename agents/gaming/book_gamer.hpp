// Two ways to game the imbalance price through the intraday book. Both trade just before its gate.
#pragma once

#include "agents/gaming/strategy.hpp"

namespace brpsim {

StrategyType index_push_strategy();
StrategyType late_trade_strategy();

inline bool needs_book(const Value& keys) {
  return keys["type"].text == "index_push" || keys["type"].text == "late_trade";
}

}  // namespace brpsim
