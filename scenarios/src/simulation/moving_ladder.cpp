#include "scenarios/src/simulation/moving_ladder.hpp"

#include <algorithm>

namespace brpsim {

MovingLadder::MovingLadder(const Zone& zone, const Balancing& balancing)
    : zone_(zone),
      balancing_(balancing),
      up_(zone.batch, "up", balancing.moves->sides.front()),
      down_(zone.batch, "down", balancing.moves->sides.back()),
      ladders_(zone.lanes) {}

void MovingLadder::move() {
  for (SeriesSource* source : {&up_.scale, &up_.shift, &down_.scale, &down_.shift})
    source->advance(zone_.round, zone_.clock);
  const Ladder& standing = balancing_.standing->at(zone_.round);
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    const double centre = balancing_.rules.relative_to_day_ahead ? 0 : zone_.day_ahead_price[lane];
    const auto list_moved = [&](const MeritOrder& order, const Side& side, std::vector<Bid>& bids) {
      order.list_bids(bids);
      const double scale = std::max(side.scale[lane], 0.0);
      for (Bid& bid : bids) bid.price = centre + scale * (bid.price - centre) + side.shift[lane];
    };
    list_moved(standing.up(), up_, bids_.up);
    list_moved(standing.down(), down_, bids_.down);
    ladders_[lane].assign(bids_);
  }
}

void MovingLadder::exchange(const StateExchange& state) {
  up_.scale.exchange(state.within("up_scale"));
  up_.shift.exchange(state.within("up_shift"));
  down_.scale.exchange(state.within("down_scale"));
  down_.shift.exchange(state.within("down_shift"));
}

}  // namespace brpsim
