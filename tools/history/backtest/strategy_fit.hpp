// Profit over a grid of coefficients and floors, and the strategies that earn most on it.
#pragma once

#include "tools/history/backtest/border_strategy.hpp"

namespace brpsim {

// Both ascend. The first floor is the rule's own, which is a limit that a fit may raise but not lower.
struct StrategyGrid {
  std::vector<double> coefficients;
  std::vector<double> floors;
};

// By floor, then by coefficient. Its first row is the profit curve.
using ProfitSurface = std::vector<std::vector<double>>;

ProfitSurface profit_surface(const BorderRule& rule, const StrategyGrid& grid, BorderSpan periods);

struct FittedStrategy {
  std::string name;
  BorderStrategy strategy;
};

// constant, constant_floor, hourly and hourly_floor, from these periods alone. Of equal profits, the lowest floor wins,
// and then the coefficient nearest to break-even or, for an hour, to the constant one.
std::vector<FittedStrategy> fit_strategies(const BorderRule& rule, const StrategyGrid& grid, BorderSpan periods);

}  // namespace brpsim
