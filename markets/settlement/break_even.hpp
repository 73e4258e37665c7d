#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

// The prices of a period that has this imbalance throughout.
Prices prices_at(Design& design, const Ladder& ladder, const BalancingRules& rules, const PeriodFacts& facts,
                 double imbalance_mw);

// What a party pays for its first MW short, and gets for its first MW long, if that MW tips the system its way. Over
// the spot price, these are the break-even coefficients of Scherer, Haubensak and Staake.
Prices break_even_prices(Design& design, const Ladder& ladder, const BalancingRules& rules, const PeriodFacts& facts);

}  // namespace brpsim
