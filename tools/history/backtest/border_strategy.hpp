// A strategy's trades, and what they earn.
#pragma once

#include "tools/history/backtest/border_history.hpp"

namespace brpsim {

inline constexpr std::size_t hours_of_the_day = 24;

struct BorderStrategy {
  BorderRule rule;
  std::vector<double> coefficients = {};  // none: the design's break-even price; one; or one for each local hour

  [[nodiscard]] double estimate(const BorderPeriod& period) const {
    if (coefficients.empty()) return price_for(rule.trade, period.break_even);
    return coefficients[coefficients.size() == 1 ? 0 : period.hour] * period.values[border_input::spot];
  }
  [[nodiscard]] double traded_mw(const BorderPeriod& period) const {
    return rule.volume_mw(period.quote(rule.trade), estimate(period));
  }
};

// Of a trade that is settled at the realised price.
inline double profit_of(const BorderRule& rule, const BorderPeriod& period, double mw) {
  return period.hours() * rule.profit_per_hour(period.quote(rule.trade), price_for(rule.trade, period.realised), mw);
}

// What a trader who knew the realised price would trade within the same limits.
inline double foresight_mw(const BorderRule& rule, const BorderPeriod& period) {
  return rule.volume_mw(period.quote(rule.trade), price_for(rule.trade, period.realised));
}

struct TradeTally {
  std::size_t periods = 0;
  std::size_t trades = 0;
  std::size_t losing_trades = 0;
  double mwh = 0;
  double profit = 0;
  double perfect_foresight = 0;
  double after_impact = 0;

  void add(const BorderStrategy& strategy, const BorderPeriod& period, double price_change = 0);
};

TradeTally tally_of(const BorderStrategy& strategy, BorderSpan periods);

// The break-even price over the spot price, in the periods where that is positive. NaN if there are none.
struct BreakEvenRatio {
  double median = 0;
  bool constant = false;
};

BreakEvenRatio break_even_ratio(BorderTrade trade, BorderSpan periods);

}  // namespace brpsim
