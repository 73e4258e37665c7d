#pragma once

#include <cmath>

namespace brpsim {

// An intraday market whose price rises along a line with all parties' net purchase.
struct IntradayTerms {
  double impact = 0;       // money/MWh per MW
  double half_spread = 0;  // money/MWh, on each MWh bought or sold

  // What a purchase costs in an hour beyond the day-ahead price, when the market clears `premium` above that.
  [[nodiscard]] double cost_per_hour(double premium, double mw) const {
    return premium * mw + half_spread * std::abs(mw);
  }
};

}  // namespace brpsim
