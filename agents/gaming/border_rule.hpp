// The cross-border strategies of Scherer, Haubensak and Staake. A trader buys abroad and leaves a surplus at home when
// the foreign price is below what it expects the surplus to fetch, and sells abroad into a shortage in the mirror case.
// The paper's expectation is a coefficient times the home spot price.
#pragma once

#include <algorithm>
#include <limits>

#include "markets/settlement/trader_fine.hpp"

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
  TraderFine fine = {};
  double price_impact = 0;  // abroad, of each MW

  // Of the imbalance that the trade leaves at home.
  [[nodiscard]] double sign() const { return trade == BorderTrade::import_surplus ? 1 : -1; }
  // Per MWh, if the open position is settled at this price.
  [[nodiscard]] double margin(const BorderQuote& quote, double imbalance_price) const {
    return sign() * (imbalance_price - quote.foreign_price);
  }
  [[nodiscard]] double most_mw(const BorderQuote& quote) const {
    return std::max(0.0, std::min({position_limit_mw, market_share * quote.foreign_volume_mw, quote.capacity_mw}));
  }
  // Of a trader who is alone in the foreign market.
  [[nodiscard]] double profit_per_hour(const BorderQuote& quote, double imbalance_price, double mw) const {
    return mw * (margin(quote, imbalance_price) - price_impact * mw) - fine.per_hour(mw);
  }
  // The size of the trade that is expected to pay best: in the open, or small enough to escape any fine.
  [[nodiscard]] double volume_mw(const BorderQuote& quote, double expected_price) const {
    if (quote.spot_price < price_floor) return 0;
    const auto best_mw = [&](double gain) {
      if (gain <= 1e-9) return 0.0;  // a margin that is only rounding is none
      return price_impact > 0 ? std::min(most_mw(quote), gain / (2 * price_impact)) : most_mw(quote);
    };
    const double open_mw = best_mw(margin(quote, expected_price) - fine.per_mwh);
    if (fine.per_mwh == 0) return open_mw;
    const double unnoticed_mw = std::min(best_mw(margin(quote, expected_price)), fine.threshold_mw);
    return profit_per_hour(quote, expected_price, open_mw) > profit_per_hour(quote, expected_price, unnoticed_mw)
               ? open_mw
               : unnoticed_mw;
  }
};

}  // namespace brpsim
