// Runs the cross-border strategies over a recorded history.
#pragma once

#include "tools/history/backtest/border_pricing.hpp"
#include "tools/history/backtest/strategy_fit.hpp"

namespace brpsim {

struct StrategyPlan {
  std::string name;  // import or export
  BorderStrategy strategy;
  StrategyGrid grid;
};

struct BacktestPlan {
  BorderPricing pricing;
  std::vector<StrategyPlan> strategies;
  std::string split;  // a local date, "yearly", or empty for no test out of sample
};

struct BacktestYear {
  int year = 0;
  TradeTally tally = {};
  std::vector<double> curve = {};
};

struct TestedFit : FittedStrategy {
  double fit_profit = 0;
  double test_profit = 0;
};

struct BacktestFold {
  Instant fit_from, fit_to, test_from, test_to;
  double test_perfect_foresight = 0;
  std::vector<TestedFit> fits = {};  // the first is the strategy as it was given
};

struct StrategyBacktest : StrategyPlan {
  RealisedSource realised = RealisedSource::recorded;
  BreakEvenRatio break_even = {};
  std::vector<double> price_change = {};  // by period; zero without a replay
  TradeTally total = {};
  std::vector<BacktestYear> years = {};
  std::array<TradeTally, hours_of_the_day> hours = {};
  ProfitSurface surface = {};
  std::vector<TestedFit> hindsight = {};  // fitted on all periods, so with none left to test on
  std::vector<BacktestFold> folds = {};
};

struct Backtest {
  BorderInputs inputs;
  BorderHistory history = {};
  std::string design = {};
  std::vector<StrategyBacktest> strategies = {};
  std::vector<std::string> warnings = {};

  [[nodiscard]] bool replayed() const { return inputs.has_ladder(); }
};

Backtest run_backtest(BorderInputs inputs, const BacktestPlan& plan);

}  // namespace brpsim
