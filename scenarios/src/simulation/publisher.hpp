#pragma once

#include "agents/party/zone.hpp"

namespace brpsim {

// What the operator tells the market: the ladder before gate closure, and past imbalances and prices after the design's
// publication delay.
class Publisher {
 public:
  Publisher(Zone& zone, std::size_t longest_delay_steps);

  // Sums each side of the ladder up as the mean price of its first `depth_mw`, or of `depth_share` of its volume if
  // that is more.
  void publish_ladder(double depth_mw, double depth_share);
  // Once the round is settled: publishes what will be known when the next begins.
  void publish_round();
  void exchange(const StateExchange& state);

 private:
  void publish_with_delay();

  Zone& zone_;
  // Rings, by step and by round. They are empty unless a design of the run has a delay.
  std::size_t kept_steps_;
  std::size_t kept_rounds_;
  LaneTable imbalances_mw_{kept_steps_, zone_.lanes};
  LaneTable spreads_{kept_rounds_, zone_.lanes};

  ByLane<const double> price_short_ = zone_.metric("price_short");
  ByLane<const double> price_long_ = zone_.metric("price_long");
  ByLane<double> imbalance_mw_ = zone_.signals.publish("published_imbalance_mw", Stage::settlement);
  ByLane<double> spread_ = zone_.signals.publish("published_spread", Stage::settlement);
  ByLane<double> ladder_spreads_[2] = {zone_.signals.publish("up_spread", Stage::quotes),
                                       zone_.signals.publish("down_spread", Stage::quotes)};
};

}  // namespace brpsim
