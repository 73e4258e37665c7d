#include "markets/settlement/break_even.hpp"

namespace brpsim {

Prices prices_at(Design& design, const Ladder& ladder, const BalancingRules& rules, const PeriodFacts& facts,
                 double imbalance_mw) {
  Period period;
  static_cast<PeriodFacts&>(period) = facts;
  period.system_imbalance_mw = imbalance_mw;
  period.swings_mw = {};
  period.interchange = {};
  clear_period(ladder, rules, period);
  Prices prices;
  design.price({&period, 1}, {&prices, 1});
  return prices;
}

Prices break_even_prices(Design& design, const Ladder& ladder, const BalancingRules& rules, const PeriodFacts& facts) {
  return {prices_at(design, ladder, rules, facts, -1).price_short,
          prices_at(design, ladder, rules, facts, 1).price_long};
}

}  // namespace brpsim
