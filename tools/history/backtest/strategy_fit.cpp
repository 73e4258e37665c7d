#include "tools/history/backtest/strategy_fit.hpp"

#include <algorithm>
#include <cmath>

namespace brpsim {
namespace {

// Sums of the same trades in another order differ by less.
constexpr double same_profit = 1e-6;

std::size_t best_coefficient(const std::vector<double>& curve, const StrategyGrid& grid, double preferred) {
  const double most = std::ranges::max(curve);
  const auto distance = [&](std::size_t c) {
    return curve[c] < most - same_profit ? INFINITY : std::abs(grid.coefficients[c] - preferred);
  };
  std::size_t best = 0;
  for (std::size_t c = 1; c < curve.size(); ++c) {
    if (distance(c) < distance(best)) best = c;
  }
  return best;
}

// One coefficient for each surface, under the best of the first `floors` floors.
BorderStrategy best_strategy(const BorderRule& rule, const StrategyGrid& grid, const std::vector<ProfitSurface>& parts,
                             std::size_t floors, double preferred) {
  BorderStrategy best{rule};
  double most = -std::numeric_limits<double>::infinity();
  for (std::size_t floor = 0; floor < floors; ++floor) {
    BorderStrategy candidate{rule};
    candidate.rule.price_floor = grid.floors[floor];
    double profit = 0;
    for (const ProfitSurface& surface : parts) {
      const std::size_t c = best_coefficient(surface[floor], grid, preferred);
      candidate.coefficients.push_back(grid.coefficients[c]);
      profit += surface[floor][c];
    }
    if (profit <= most + same_profit) continue;
    most = profit;
    best = std::move(candidate);
  }
  return best;
}

}  // namespace

ProfitSurface profit_surface(const BorderRule& rule, const StrategyGrid& grid, BorderSpan periods) {
  ProfitSurface surface(grid.floors.size(), std::vector<double>(grid.coefficients.size()));
  // Each period is booked once, under the highest floor that admits it, and the lower floors then inherit it.
  for (const BorderPeriod& period : periods) {
    const BorderQuote quote = period.quote(rule.trade);
    const auto admitting = std::ranges::upper_bound(grid.floors, quote.spot_price) - grid.floors.begin();
    if (admitting == 0) continue;

    std::vector<double>& row = surface[admitting - 1];
    for (std::size_t c = 0; c < row.size(); ++c)
      row[c] += profit_of(rule, period, rule.volume_mw(quote, grid.coefficients[c] * quote.spot_price));
  }
  for (std::size_t floor = surface.size() - 1; floor > 0; --floor) {
    for (std::size_t c = 0; c < grid.coefficients.size(); ++c) surface[floor - 1][c] += surface[floor][c];
  }
  return surface;
}

std::vector<FittedStrategy> fit_strategies(const BorderRule& rule, const StrategyGrid& grid, BorderSpan periods) {
  const std::vector<ProfitSurface> whole_day = {profit_surface(rule, grid, periods)};
  std::vector<std::vector<BorderPeriod>> in_hour(hours_of_the_day);
  for (const BorderPeriod& period : periods) in_hour[period.hour].push_back(period);
  std::vector<ProfitSurface> by_hour;
  by_hour.reserve(in_hour.size());
  for (const auto& hour : in_hour) by_hour.push_back(profit_surface(rule, grid, hour));

  const double ratio = break_even_ratio(rule.trade, periods).median;
  const double break_even = std::isnan(ratio) ? 1 : ratio;
  const BorderStrategy constant = best_strategy(rule, grid, whole_day, 1, break_even);
  const BorderStrategy floored = best_strategy(rule, grid, whole_day, grid.floors.size(), break_even);
  return {{"constant", constant},
          {"constant_floor", floored},
          {"hourly", best_strategy(rule, grid, by_hour, 1, constant.coefficients.front())},
          {"hourly_floor", best_strategy(rule, grid, by_hour, grid.floors.size(), floored.coefficients.front())}};
}

}  // namespace brpsim
