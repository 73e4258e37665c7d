#pragma once

#include <cmath>

#include "markets/balancing/providers.hpp"
#include "markets/settlement/design.hpp"

namespace brpsim {

// What a party loses against having traded its imbalance day-ahead.
inline double imbalance_cost(const Period& period, const Prices& prices, double imbalance_mw) {
  const double price = imbalance_mw < 0 ? prices.price_short : prices.price_long;
  return (period.day_ahead_price - price) * imbalance_mw * period.hours;
}

// The part of an imbalance that a tolerance band covers.
inline double tolerated_mw(double imbalance_mw, double band_mw, bool cliff) {
  if (cliff) return std::abs(imbalance_mw) <= band_mw + volume_tolerance_mw ? imbalance_mw : 0;
  return std::clamp(imbalance_mw, -band_mw, band_mw);
}

// The payment to providers, less the same energy at the day-ahead price.
inline double balancing_cost(const Period& period) {
  return period.provider_payment - (period.up().mw - period.down().mw) * period.hours * period.day_ahead_price;
}

// The mean price at which a direction's energy was paid.
inline double price_paid(const Period& period, Direction direction, Remuneration remuneration) {
  const Regulation& side = period.sides[static_cast<int>(direction)];
  if (remuneration == Remuneration::as_bid) return side.average;
  if (period.unserved_mw == 0 || side.mw == 0) return side.price;
  // A period that stands still has used up this side.
  if (period.swings_mw.empty()) return period.ladder->side(direction).steps().back().price + period.bid_offset;
  return providers_price(period, direction);
}

// Regulation (EU) 2017/2195, art. 55: the short price is at least the mean price paid for upward energy, and the long
// price at most that for downward energy. With activation both ways, one of the two is enough. With none, the mid price
// stands for the value of avoided activation.
inline bool breaks_article_55(const Period& period, const Prices& prices, Remuneration remuneration) {
  constexpr double tolerance = 1e-6;
  if (period.up().mw + period.down().mw == 0) {
    return prices.price_short < period.mid_price() - tolerance || prices.price_long > period.mid_price() + tolerance;
  }
  const int keeps_up =
      static_cast<int>(period.up().mw > 0) &
      static_cast<int>(prices.price_short >= price_paid(period, Direction::up, remuneration) - tolerance);
  const int keeps_down =
      static_cast<int>(period.down().mw > 0) &
      static_cast<int>(prices.price_long <= price_paid(period, Direction::down, remuneration) + tolerance);
  return (keeps_up | keeps_down) == 0;
}

}  // namespace brpsim
