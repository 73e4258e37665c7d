#include "markets/balancing/true_cost.hpp"

#include <algorithm>

namespace brpsim {
namespace {

// A direction's activations, summed over the period's steps and weighted by their hours.
Activation energy_of(const Period& period, Direction direction) {
  const double hours = period.hours / static_cast<double>(period.steps());
  Activation sum;
  for (std::size_t step = 0; step < period.steps(); ++step) {
    const Activation part =
        period.ladder->side(direction).activate(-outward(direction) * period.left_to_ladder_in(step));
    sum.mw += part.mw * hours;
    sum.unserved_mw += part.unserved_mw * hours;
    sum.bid_value += part.bid_value * hours;
  }
  return sum;
}

}  // namespace

ActivatedEnergy activated_for_all_zones(const Period& period) {
  ActivatedEnergy energy;
  for (const Direction direction : {Direction::up, Direction::down}) {
    const Activation sum = energy_of(period, direction);
    energy.net_mwh += outward(direction) * sum.mw;
    energy.cost += outward(direction) * (sum.bid_value + sum.mw * (period.bid_offset - period.day_ahead_price));
  }
  return energy;
}

UnservedEnergy unserved_energy(const Period& period, const BalancingRules& rules) {
  UnservedEnergy energy;
  if (period.unserved_mw == 0) return energy;
  for (const Direction direction : {Direction::up, Direction::down}) {
    const bool stands_still = period.swings_mw.empty();
    if (stands_still && period.is_long() != (direction == Direction::down)) continue;
    const double mwh = stands_still ? period.unserved_mw * period.hours : energy_of(period, direction).unserved_mw;
    const MeritOrder& order = period.ladder->side(direction);
    std::optional<double> price = direction == Direction::up ? rules.shortage_price : rules.surplus_price;
    if (!price && !order.empty()) price = order.steps().back().price + period.bid_offset;
    energy.net_mwh += outward(direction) * mwh;
    if (price) {
      // A last bid on the wrong side of the day-ahead price must not turn a shortfall into a gain.
      energy.priced_cost += mwh * std::max(outward(direction) * (*price - period.day_ahead_price), 0.0);
    } else {
      energy.unpriced_cost += mwh * unpriced_shortfall_cost;
    }
  }
  return energy;
}

}  // namespace brpsim
