#include "scenarios/src/simulation/publisher.hpp"

#include <algorithm>

namespace brpsim {
namespace {

// A price exists only for a whole round, so it is published this many rounds late.
std::size_t rounds_covering(std::size_t delay_steps, std::size_t steps) { return (delay_steps + steps - 1) / steps; }

}  // namespace

Publisher::Publisher(Zone& zone, std::size_t longest_delay_steps)
    : zone_(zone),
      kept_steps_(longest_delay_steps == 0 ? 0 : longest_delay_steps + zone.steps),
      kept_rounds_(longest_delay_steps == 0 ? 0 : rounds_covering(longest_delay_steps, zone.steps) + 1) {}

void Publisher::publish_ladder(double depth_mw, double depth_share) {
  const double day_ahead_weight = zone_.balancing.rules().relative_to_day_ahead ? 0 : 1;
  for (const Direction direction : {Direction::up, Direction::down}) {
    const ByLane<double> spreads = ladder_spreads_[static_cast<int>(direction)];
    const auto publish = [&](std::size_t first, std::size_t lanes) {
      const MeritOrder& order = zone_.balancing.ladder_of(first).side(direction);
      const Activation typical = order.activate(std::max(depth_mw, depth_share * order.capacity_mw()));
      const double price = order.empty() ? 0 : typical.bid_value / typical.mw;
      const double weight = order.empty() ? 0 : day_ahead_weight;
      for_each_lane(lanes, [to = &spreads[first], day_ahead = &zone_.day_ahead_price[first], price,
                            weight](std::size_t i) { to[i] = price - weight * day_ahead[i]; });
    };
    const std::size_t sharing = zone_.balancing.has_ladder_per_lane() ? 1 : zone_.lanes;
    for (std::size_t lane = 0; lane < zone_.lanes; lane += sharing) publish(lane, sharing);
  }
}

void Publisher::publish_round() {
  for_each_lane(zone_.lanes, [this](std::size_t lane) {
    imbalance_mw_[lane] = zone_.imbalance.mean_mw[lane];
    spread_[lane] = (price_short_[lane] + price_long_[lane]) / 2 - zone_.day_ahead_price[lane];
  });
  if (kept_steps_ > 0) publish_with_delay();
}

void Publisher::publish_with_delay() {
  const auto round = static_cast<std::size_t>(zone_.round);
  const std::size_t steps = zone_.steps;
  for (std::size_t step = 0; step < steps; ++step) {
    const ByLane<double> kept = imbalances_mw_[(round * steps + step) % kept_steps_];
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane) kept[lane] = zone_.imbalance.in_step(step, lane);
  }
  std::ranges::copy(spread_, spreads_[round % kept_rounds_].begin());
  const std::size_t delay = zone_.balancing.publication_delay_steps();
  if (delay == 0 || !zone_.balancing.rulebook().delays_rounds) return;

  std::ranges::copy(spreads_[(round + kept_rounds_ - rounds_covering(delay, steps)) % kept_rounds_], spread_.begin());
  // The imbalance is the mean of the latest published steps that make up a round's length.
  std::ranges::fill(imbalance_mw_, 0);
  for (std::size_t step = 0; step < steps; ++step) {
    const ByLane<const double> kept = imbalances_mw_[(round * steps + step + kept_steps_ - delay) % kept_steps_];
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane)
      imbalance_mw_[lane] += kept[lane] / static_cast<double>(steps);
  }
}

// Release 0.1.0 kept neither ring.
void Publisher::exchange(const StateExchange& state) {
  if (kept_steps_ == 0) return;
  const StateExchange own = state.within("unpublished").where_saved();
  own.values("imbalance_mw", kept_steps_, [&](std::size_t i) -> double& { return imbalances_mw_[i][state.lane()]; });
  own.values("spread", kept_rounds_, [&](std::size_t i) -> double& { return spreads_[i][state.lane()]; });
}

}  // namespace brpsim
