#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

// What a party loses against having traded its imbalance day-ahead.
inline double imbalance_cost(const Period& period, const Prices& prices, double imbalance_mw) {
  const double price = imbalance_mw < 0 ? prices.price_short : prices.price_long;
  return (period.day_ahead_price - price) * imbalance_mw * period.hours;
}

// The payment to providers, less the same energy at the day-ahead price.
inline double balancing_cost(const Period& period) {
  return period.provider_payment - (period.up_mw - period.down_mw) * period.hours * period.day_ahead_price;
}

// What the operator keeps. `party_costs` is the imbalance cost of every party, the external one included; what
// they pay is that cost less the day-ahead value of their net imbalance.
inline double tso_balance(const Period& period, double party_costs) {
  return party_costs - period.day_ahead_price * period.system_imbalance_mw * period.hours - period.provider_payment;
}

}  // namespace brpsim
