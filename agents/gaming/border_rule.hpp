// The cross-border strategies of Scherer, Haubensak and Staake. A trader buys abroad and leaves a surplus at home when
// the foreign price is below what it expects the surplus to fetch, and sells abroad into a shortage in the mirror case.
// The paper's expectation is a coefficient times the home spot price.
#pragma once

#include <algorithm>
#include <limits>

namespace brpsim {

enum class BorderTrade { import_surplus, export_shortage };

// What a trader knows when it trades for a period.
struct BorderQuote {
  double spot_price = 0;
  double foreign_price = 0;
  double foreign_volume_mw = std::numeric_limits<double>::infinity();
  double capacity_mw = std::numeric_limits<double>::infinity();  // in the direction of the trade
};

struct BorderRule {
  BorderTrade trade = BorderTrade::import_surplus;
  double position_limit_mw = std::numeric_limits<double>::infinity();
  double market_share = 1;                                        // above 0
  double price_floor = -std::numeric_limits<double>::infinity();  // no trade while the spot price is below it

  // Of the imbalance that the trade leaves at home.
  [[nodiscard]] double sign() const { return trade == BorderTrade::import_surplus ? 1 : -1; }
  // Per MWh, if the open position is settled at this price.
  [[nodiscard]] double margin(const BorderQuote& quote, double imbalance_price) const {
    return sign() * (imbalance_price - quote.foreign_price);
  }
  [[nodiscard]] double most_mw(const BorderQuote& quote) const {
    return std::max(0.0, std::min({position_limit_mw, market_share * quote.foreign_volume_mw, quote.capacity_mw}));
  }
  // The size of the trade, never negative. A margin that is only rounding is none.
  [[nodiscard]] double volume_mw(const BorderQuote& quote, double expected_price) const {
    return margin(quote, expected_price) > 1e-9 && quote.spot_price >= price_floor ? most_mw(quote) : 0;
  }
};

}  // namespace brpsim
