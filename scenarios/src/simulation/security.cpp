#include "scenarios/src/simulation/security.hpp"

#include <algorithm>
#include <cmath>

namespace brpsim {
namespace {

int sign_changes(const Period& period) {
  int changes = 0;
  double last_mw = 0;
  for (std::size_t step = 0; step < period.steps(); ++step) {
    const double mw = period.imbalance_in(step);
    if (std::abs(mw) <= volume_tolerance_mw) continue;
    changes += static_cast<int>(mw * last_mw < 0);
    last_mw = mw;
  }
  return changes;
}

}  // namespace

const std::vector<Quantity>& security_quantities() {
  static const std::vector<Quantity> quantities = {
      {"reserve_exceeded_share", "1", "Share of the time in which the imbalance exceeds the reserves"},
      {"reserve_excess_mw", "MW", "By how much, as a mean over all the time", true},
      {"largest_imbalance_mw", "MW", "Size of the imbalance in a round's worst step", true},
      {"peak_imbalance_mw", "MW", "The highest of those in a replication, not their mean"},
      {"sign_changes", "1", "Turns from short to long or back, within a round's settlement periods", true},
  };
  return quantities;
}

void read_security(const ImbalanceMarket& market, const ReserveLimits& reserves, Readings& readings,
                   std::size_t first_row) {
  const auto steps = static_cast<double>(market.steps());
  for (std::size_t lane = 0; lane < market.lanes(); ++lane) {
    double exceeded = 0;
    double excess_mw = 0;
    double largest_mw = 0;
    double changes = 0;
    for (const SettledPeriod& settled : market.settled()) {
      const Period& period = settled.periods[lane];
      changes += sign_changes(period);
      for (std::size_t step = 0; step < period.steps(); ++step) {
        const double mw = period.left_to_ladder_in(step);
        const double beyond_mw = mw < 0 ? -mw - reserves.up_mw.value_or(period.up().capacity_mw)
                                        : mw - reserves.down_mw.value_or(period.down().capacity_mw);
        exceeded += static_cast<double>(beyond_mw > volume_tolerance_mw);
        excess_mw += beyond_mw > volume_tolerance_mw ? beyond_mw : 0;
        largest_mw = std::max(largest_mw, std::abs(period.imbalance_in(step)));
      }
    }
    readings.put(first_row, lane, {exceeded / steps, excess_mw / steps, largest_mw, largest_mw, changes});
  }
}

const std::vector<Quantity>& interchange_quantities() {
  static const std::vector<Quantity> quantities = {
      {"netted_mw", "MW", "Imbalance that cancelled against other zones', either way"},
      {"shared_mw", "MW", "Balancing energy from or for other zones"},
      {"import_mw", "MW", "Net import by netting and sharing", true},
      {"interchange_payment", "money", "What the operator pays the others for that"},
  };
  return quantities;
}

void read_interchange(const ImbalanceMarket& market, Readings& readings, std::size_t first_row) {
  const auto steps = static_cast<double>(market.steps());
  for (std::size_t lane = 0; lane < market.lanes(); ++lane) {
    double netted_mw = 0;
    double shared_mw = 0;
    double netted_import_mw = 0;
    double import_mw = 0;
    double payment_per_hour = 0;
    for (const SettledPeriod& settled : market.settled()) {
      for (const Interchange& step : settled.periods[lane].interchange) {
        netted_mw += std::abs(step.netted_mw) / steps;
        shared_mw += std::abs(step.shared_mw) / steps;
        netted_import_mw += step.netted_mw / steps;
        import_mw += (step.netted_mw + step.shared_mw) / steps;
        payment_per_hour += step.payment_per_hour / steps;
      }
    }
    const double hours = market.tariff().hours;
    const double payment = payment_per_hour * hours;
    readings.put(first_row, lane, {netted_mw, shared_mw, import_mw, payment});
    readings[MarketRow::tso_balance][lane] -= payment;
    // Shared energy is already among what the zone used.
    readings[MarketRow::balancing_cost][lane] +=
        payment - netted_import_mw * hours * readings[MarketRow::day_ahead_price][lane];
  }
}

}  // namespace brpsim
