#include "markets/balancing/period.hpp"

#include <algorithm>
#include <cmath>

#include "markets/balancing/providers.hpp"

namespace brpsim {
namespace {

// Sets one side from its activation, and returns what its providers are paid per hour, as if it were upward.
[[gnu::always_inline]] inline double take(const Activation& activation, bool down, const BalancingRules& rules,
                                          Period& period) {
  Regulation& side = period.sides[down ? 1 : 0];
  side.mw = activation.mw;
  if (activation.mw > 0) {
    side.price = activation.last_price + period.bid_offset;
    side.average = activation.bid_value / activation.mw + period.bid_offset;
  }
  const double paid_price = rules.remuneration == Remuneration::marginal ? side.price : side.average;
  // The scarcity price is what BRPs face. Providers are still paid by their bids.
  if (activation.unserved_mw > 0) side.price = (down ? rules.surplus_price : rules.shortage_price).value_or(side.price);
  return side.mw * paid_price;
}

// The mean over the steps, with the price of the furthest one.
Activation activate_steps(const MeritOrder& order, double sign, const Period& period) {
  Activation sum;
  double furthest = 0;
  for (std::size_t step = 0; step < period.steps(); ++step) {
    const Activation part = order.activate(sign * period.imbalance_in(step));
    sum.mw += part.mw;
    sum.unserved_mw += part.unserved_mw;
    sum.bid_value += part.bid_value;
    if (part.mw > furthest) sum.last_price = part.last_price;
    furthest = std::max(furthest, part.mw);
  }
  const auto steps = static_cast<double>(period.steps());
  return {sum.mw / steps, sum.unserved_mw / steps, sum.last_price, sum.bid_value / steps};
}

// Under a common merit order, a side holds the energy that the zone needed, at the prices of its area, wherever it
// was activated. Returns what the zone's own providers are paid per hour, as if it were upward.
double take_shared(Direction direction, const BalancingRules& rules, Period& period) {
  const double sign = outward(direction);
  const auto steps = static_cast<double>(period.steps());
  Activation own;
  Activation needed;
  for (std::size_t step = 0; step < period.steps(); ++step) {
    const Activation part = period.ladder->side(direction).activate(-sign * period.left_to_ladder_in(step));
    own.mw += part.mw / steps;
    own.bid_value += (part.bid_value + part.mw * period.bid_offset) / steps;
    needed.unserved_mw += part.unserved_mw / steps;
    const double mw = -sign * period.imbalance_in(step) - part.unserved_mw;
    const std::optional<AreaPrice>& area = period.interchange[step].area;
    const bool in_area = area && area->direction == direction;
    if (mw <= volume_tolerance_mw || (!in_area && part.mw == 0)) continue;
    // Only an imbalance that did not happen can take the zone's own bids beyond its area's.
    double price = in_area ? area->marginal - period.bid_offset : part.last_price;
    if (part.mw > 0 && sign * part.last_price > sign * price) price = part.last_price;
    if (needed.mw == 0 || sign * price > sign * needed.last_price) needed.last_price = price;
    needed.mw += mw / steps;
    needed.bid_value += mw / steps * (in_area ? area->average - period.bid_offset : part.bid_value / part.mw);
  }
  take(needed, direction == Direction::down, rules, period);
  period.unserved_mw += needed.unserved_mw;
  return rules.remuneration == Remuneration::marginal ? own.mw * providers_price(period, direction) : own.bid_value;
}

int state_of_steps(const Period& period) {
  if (period.up().mw == 0 || period.down().mw == 0)
    return static_cast<int>(period.up().mw > 0) - static_cast<int>(period.down().mw > 0);
  bool lengthens = false;
  bool shortens = false;
  for (std::size_t step = 1; step < period.steps(); ++step) {
    lengthens |= period.imbalance_in(step) > period.imbalance_in(step - 1) + volume_tolerance_mw;
    shortens |= period.imbalance_in(step) < period.imbalance_in(step - 1) - volume_tolerance_mw;
  }
  return lengthens == shortens ? 2 : shortens ? 1 : -1;
}

// Until a side is activated, all its prices are its best bid's.
void open_sides(const Ladder& ladder, const BalancingRules& rules, Period& period) {
  period.ladder = &ladder;
  period.bid_offset = rules.relative_to_day_ahead ? period.day_ahead_price : 0;
  const auto idle = [&](const MeritOrder& order) {
    const double best = order.empty() ? period.day_ahead_price : order.steps().front().price + period.bid_offset;
    return Regulation{0, best, best, best, order.capacity_mw()};
  };
  period.sides[0] = idle(ladder.up());
  period.sides[1] = idle(ladder.down());
}

void set_system_prices(Period& period) {
  const Regulation& side = period.sides[period.system_imbalance_mw > 0 ? 1 : 0];
  const bool balanced = std::abs(period.system_imbalance_mw) <= volume_tolerance_mw;
  period.marginal_price = balanced ? period.day_ahead_price : side.price;
  period.average_price = balanced ? period.day_ahead_price : side.average;
}

// Which way the system leans is as good as random, so nothing here branches on it.
void clear_still(const Activation& activation, const BalancingRules& rules, Period& period) {
  const bool down = period.system_imbalance_mw > 0;
  const int sign = 1 - 2 * static_cast<int>(down);
  period.provider_payment = sign * take(activation, down, rules, period) * period.hours;
  period.unserved_mw = activation.unserved_mw;
  period.regulation_state = activation.mw > 0 ? sign : 0;
}

void clear_by_step(const BalancingRules& rules, Period& period) {
  double payments[2];
  period.unserved_mw = 0;
  const bool shares =
      std::ranges::any_of(period.interchange, [](const Interchange& step) { return step.area.has_value(); });
  for (const Direction direction : {Direction::up, Direction::down}) {
    double& payment = payments[static_cast<int>(direction)];
    if (shares) {
      payment = take_shared(direction, rules, period);
      continue;
    }
    const Activation activation = activate_steps(period.ladder->side(direction), -outward(direction), period);
    payment = take(activation, direction == Direction::down, rules, period);
    period.unserved_mw += activation.unserved_mw;
  }
  period.provider_payment = (payments[0] - payments[1]) * period.hours;
  period.regulation_state = state_of_steps(period);
}

constexpr std::size_t at_a_time = 32;

// MeritOrder::last_step_used for several periods. A search is mostly waiting for its last comparison, so they all halve
// their ranges in turn, and the waits overlap.
template <class OrderOf>
void find_last_steps(std::span<const Period> periods, OrderOf order_of, const MeritOrder::Step** found) {
  std::size_t counts[at_a_time];
  double reaches_mw[at_a_time];
  std::size_t least = SIZE_MAX, most = 0;
  for (std::size_t i = 0; i < periods.size(); ++i) {
    const std::vector<MeritOrder::Step>& steps = order_of(periods[i]).steps();
    found[i] = steps.data();
    counts[i] = steps.size();
    reaches_mw[i] = std::abs(periods[i].system_imbalance_mw) - volume_tolerance_mw;
    least = std::min(least, counts[i]);
    most = std::max(most, counts[i]);
  }
  if (least == 0 || periods.size() == 1) {
    for (std::size_t i = 0; i < periods.size(); ++i)
      found[i] = order_of(periods[i]).last_step_used(std::abs(periods[i].system_imbalance_mw));
    return;
  }
  for (; most > 1; most -= most / 2) {
    for (std::size_t i = 0; i < periods.size(); ++i) {
      const std::size_t half = counts[i] / 2;
      found[i] += static_cast<std::size_t>(found[i][half].from_mw < reaches_mw[i]) * half;
      counts[i] -= half;
    }
  }
}

}  // namespace

void clear_periods(std::span<const Ladder> ladders, const BalancingRules& rules, std::span<Period> periods) {
  const auto ladder_of = [ladders](const Period& period) -> const Ladder& {
    return ladders[period.lane & (ladders.size() - 1)];
  };
  for (std::size_t first = 0; first < periods.size(); first += at_a_time) {
    const std::span<Period> some = periods.subspan(first, std::min(at_a_time, periods.size() - first));
    const MeritOrder::Step* reached[at_a_time];
    const auto needed = [&](const Period& period) -> const MeritOrder& {
      return ladder_of(period).side(static_cast<Direction>(period.system_imbalance_mw > 0));
    };
    find_last_steps(some, needed, reached);
    for (std::size_t i = 0; i < some.size(); ++i) {
      Period& period = some[i];
      open_sides(ladder_of(period), rules, period);
      if (period.swings_mw.empty()) {
        clear_still(MeritOrder::activate(reached[i], std::abs(period.system_imbalance_mw)), rules, period);
      } else {
        clear_by_step(rules, period);
      }
      set_system_prices(period);
    }
  }
}

void clear_period(const Ladder& ladder, const BalancingRules& rules, Period& period) {
  clear_periods({&ladder, 1}, rules, {&period, 1});
}

}  // namespace brpsim
