#pragma once

#include "agents/party/zone.hpp"

namespace brpsim {

// What a bid would have earned in the ladder beyond its own price, over the last rounds. A provider asks that much more
// in the intraday book, since what it sells there leaves the ladder.
class ForgoneProfit final : public Market {
 public:
  explicit ForgoneProfit(Zone& zone) : Market(Stage::settlement), zone_(zone), reached_(zone.lanes) {}

  void clear() override {
    const bool pays_marginal = zone_.balancing.rules().remuneration != Remuneration::as_bid;
    for (const Period& period : zone_.balancing.settled().back().periods) {
      for (std::size_t side = 0; side < 2; ++side) {
        const Regulation& own = period.sides[side];
        const double premium = outward(static_cast<Direction>(side)) * (own.price - period.day_ahead_price);
        reached_[period.lane][side][static_cast<std::size_t>(zone_.round) % rounds] =
            own.mw > 0 && pays_marginal ? premium : 0;
      }
    }
  }

  // Per MWh. A bid on the wrong side of the day-ahead price counts as one at it.
  [[nodiscard]] double of(std::size_t lane, Direction direction, double price) const {
    const double premium = std::max(outward(direction) * (price - zone_.day_ahead_price[lane]), 0.0);
    double sum = 0;
    for (const double reached : reached_[lane][static_cast<std::size_t>(direction)])
      sum += std::max(reached - premium, 0.0);
    return sum / rounds;
  }

  void exchange(const StateExchange& state) override {
    state.array("book/reached_up", reached_[state.lane()][0]);
    state.array("book/reached_down", reached_[state.lane()][1]);
  }

 private:
  static constexpr std::size_t rounds = 48;

  Zone& zone_;
  std::vector<std::array<std::array<double, rounds>, 2>> reached_;  // by lane and direction
};

}  // namespace brpsim
