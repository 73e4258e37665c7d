#include "tools/history/backtest/border_strategy.hpp"

#include <algorithm>
#include <cmath>

namespace brpsim {

void TradeTally::add(const BorderStrategy& strategy, const BorderPeriod& period, double price_change) {
  const BorderRule& rule = strategy.rule;
  const double mw = strategy.traded_mw(period);
  const double earned = profit_of(rule, period, mw);
  ++periods;
  trades += mw > 0 ? 1 : 0;
  losing_trades += earned < -1e-6 ? 1 : 0;
  mwh += mw * period.hours();
  profit += earned;
  perfect_foresight += profit_of(rule, period, foresight_mw(rule, period));
  after_impact += earned + rule.sign() * mw * period.hours() * price_change;
}

TradeTally tally_of(const BorderStrategy& strategy, BorderSpan periods) {
  TradeTally tally;
  for (const BorderPeriod& period : periods) tally.add(strategy, period);
  return tally;
}

BreakEvenRatio break_even_ratio(BorderTrade trade, BorderSpan periods) {
  std::vector<double> ratios;
  for (const BorderPeriod& period : periods) {
    const double spot = period.values[border_input::spot];
    if (spot > 0) ratios.push_back(price_for(trade, period.break_even) / spot);
  }
  if (ratios.empty()) return {NAN, false};
  std::ranges::sort(ratios);
  return {std::round(ratios[ratios.size() / 2] * 1e9) / 1e9, ratios.back() - ratios.front() < 1e-9};
}

}  // namespace brpsim
