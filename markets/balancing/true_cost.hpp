// What a period's balancing cost society, whoever paid for it. Each figure is in money, less the same energy at the
// day-ahead price.
#pragma once

#include "markets/balancing/period.hpp"

namespace brpsim {

// Per MWh, where a side of the ladder has neither a bid nor a scarcity price to go by.
inline constexpr double unpriced_shortfall_cost = 10000;

// The energy that the zone's own ladder delivered.
struct ActivatedEnergy {
  double net_mwh = 0;  // upward less downward
  double cost = 0;     // at each bid's own price
};

// The imbalance that it could not cover.
struct UnservedEnergy {
  double net_mwh = 0;      // shortage less surplus
  double priced_cost = 0;  // at the shortage or surplus price, or else at the last bid's
  double unpriced_cost = 0;
};

ActivatedEnergy activated_for_all_zones(const Period& period);

inline ActivatedEnergy activated_energy(const Period& period) {
  if (!period.interchange.empty()) return activated_for_all_zones(period);
  const Regulation& up = period.up();
  const Regulation& down = period.down();
  const double day_ahead = period.day_ahead_price;
  return {.net_mwh = (up.mw - down.mw) * period.hours,
          .cost = (up.mw * (up.average - day_ahead) + down.mw * (day_ahead - down.average)) * period.hours};
}

UnservedEnergy unserved_energy(const Period& period, const BalancingRules& rules);

}  // namespace brpsim
