#include "markets/balancing/providers.hpp"

#include <algorithm>

namespace brpsim {

namespace {

double delivered_of(const MeritOrder::Step& step, std::span<const Bid> undelivered) {
  double mw = step.to_mw - step.from_mw;
  for (const Bid& bid : undelivered) mw -= bid.price == step.price ? bid.mw : 0;
  // A watt is left, so that a common merit order still reaches the step in its turn.
  return std::max(mw, std::min(1e-6, step.to_mw - step.from_mw));
}

}  // namespace

double providers_price(const Period& period, Direction direction) {
  const double sign = outward(direction);
  double furthest_mw = 0;
  for (std::size_t step = 0; step < period.steps(); ++step)
    furthest_mw = std::max(furthest_mw, -sign * period.left_to_ladder_in(step));
  double price = period.ladder->side(direction).activate(furthest_mw).last_price + period.bid_offset;
  for (const Interchange& step : period.interchange) {
    if (step.area && step.area->direction == direction)
      price = sign * std::max(sign * price, sign * step.area->marginal);
  }
  return price;
}

double activated_share(const MeritOrder& order, double bid_price, double need_mw) {
  const auto own = std::ranges::find(order.steps(), bid_price, &MeritOrder::Step::price);
  if (own == order.steps().end()) return 0;
  return std::clamp((need_mw - own->from_mw) / (own->to_mw - own->from_mw), 0.0, 1.0);
}

double activated_share(const Period& period, Direction direction, double bid_price) {
  double sum = 0;
  for (std::size_t step = 0; step < period.steps(); ++step)
    sum += activated_share(period.ladder->side(direction), bid_price,
                           -outward(direction) * period.left_to_ladder_in(step));
  return sum / static_cast<double>(period.steps());
}

std::optional<double> furthest_price(const Period& period, Direction direction) {
  double need_mw = 0;
  for (std::size_t step = 0; step < period.steps(); ++step)
    need_mw = std::max(need_mw, -outward(direction) * period.left_to_ladder_in(step));
  const std::vector<MeritOrder::Step>& steps = period.ladder->side(direction).steps();
  const auto untouched = std::ranges::lower_bound(steps, need_mw, {}, &MeritOrder::Step::from_mw);
  return untouched == steps.begin() ? std::nullopt : std::optional(std::prev(untouched)->price);
}

Activation own_part(const MeritOrder& all, const MeritOrder& own, Direction direction, double need_mw) {
  if (need_mw <= volume_tolerance_mw || own.empty()) return {};
  const MeritOrder::Step& last = *all.last_step_used(need_mw);
  const double share = std::min((need_mw - last.from_mw) / (last.to_mw - last.from_mw), 1.0);
  const auto next = std::ranges::partition_point(
      own.steps(), [&](const MeritOrder::Step& step) { return outward(direction) * (last.price - step.price) > 0; });
  if (next == own.steps().end()) return MeritOrder::activate(&own.steps().back(), own.capacity_mw());
  const double tied_mw = next->price == last.price ? share * (next->to_mw - next->from_mw) : 0;
  return MeritOrder::activate(&*next, next->from_mw + tied_mw);
}

double payment_for(const Ladder& own, const Period& period, Remuneration remuneration) {
  double payment = 0;
  for (const Direction direction : {Direction::up, Direction::down}) {
    double mw = 0;
    double value = 0;
    for (std::size_t step = 0; step < period.steps(); ++step) {
      const Activation part = own_part(period.ladder->side(direction), own.side(direction), direction,
                                       -outward(direction) * period.left_to_ladder_in(step));
      mw += part.mw;
      value += part.bid_value + part.mw * period.bid_offset;
    }
    if (mw > 0 && remuneration == Remuneration::marginal) value = mw * providers_price(period, direction);
    payment += outward(direction) * value;
  }
  return payment * period.hours / static_cast<double>(period.steps());
}

std::vector<Bid> bids_without(const MeritOrder& order, std::span<const Bid> undelivered) {
  std::vector<Bid> bids;
  for (const MeritOrder::Step& step : order.steps()) bids.push_back({delivered_of(step, undelivered), step.price});
  return bids;
}

double need_with_failures(const MeritOrder& order, double need_mw, std::span<const Bid> undelivered) {
  for (const MeritOrder::Step& step : order.steps()) {
    if (need_mw <= volume_tolerance_mw) return step.from_mw;
    const double offered_mw = step.to_mw - step.from_mw;
    const double delivered_mw = delivered_of(step, undelivered);
    if (need_mw < delivered_mw) return step.from_mw + offered_mw * need_mw / delivered_mw;
    need_mw -= delivered_mw;
  }
  return order.capacity_mw() + need_mw;
}

}  // namespace brpsim
