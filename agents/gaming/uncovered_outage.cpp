#include "agents/gaming/uncovered_outage.hpp"

#include "engine/random/stream.hpp"

namespace brpsim {
namespace {

class UncoveredOutage final : public Strategy {
 public:
  explicit UncoveredOutage(const StrategySetup& setup)
      : Strategy(setup, setup.number("mw")),
        probability_(setup.number("probability")),
        rounds_(keys_["rounds"].integer()),
        premium_(setup.number("premium")),
        failures_(zone_.batch, "outage/" + name(), cells_.members, Distribution::uniform()),
        rounds_left_(cells_.size()),
        bought_mw_(cells_.size()) {}

  void exchange_own(const StateExchange& state) override { state.cells("rounds_left", rounds_left_, cells_); }

 private:
  void plan() override {
    const float* draws = failures_.draws(zone_.round);
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const bool known = rounds_left_[cell] > 0;
      bought_mw_[cell] = known ? (1 - choice(cell)) * capacity_mw() : 0;
      if (!known && draws[cell] < probability_) rounds_left_[cell] = rounds_;
      if (rounds_left_[cell] == 0) continue;
      path_.hold_all_round(cell, bought_mw_[cell] - capacity_mw());
      --rounds_left_[cell];
    }
  }

  [[nodiscard]] Earnings earnings(std::size_t cell) const override {
    const double price = zone_.intraday_price[cells_.lane(cell)] + premium_;
    const double lost_mw = bought_mw_[cell] - path_.at(0, cell);
    // The fuel that a failed plant saves is taken to be worth the day-ahead price.
    return {.income = (day_ahead_price(cell) - price) * bought_mw_[cell] * zone_.hours,
            .outlay = (price * bought_mw_[cell] - day_ahead_price(cell) * lost_mw) * zone_.hours};
  }

  double probability_;
  std::int64_t rounds_;
  double premium_;
  RandomStream failures_;
  std::vector<std::int64_t> rounds_left_;
  std::vector<double> bought_mw_;
};

}  // namespace

StrategyType uncovered_outage_strategy() {
  using namespace spec;
  return {record("uncovered_outage", "Plants that leave an outage to the operator instead of buying a replacement",
                 {number("mw", "Each one's lost output").in("MW").above(0),
                  number("probability", "That a running plant fails in a round").between(0, 1).or_default(0.01),
                  integer("rounds", "How long an outage lasts").at_least(1).or_default(16),
                  number("premium", "What a replacement costs above the intraday price").in("money/MWh").or_default(10),
                  intensity_key("The share that they leave uncovered")}),
          [](const StrategySetup& setup) { return std::make_unique<UncoveredOutage>(setup); }};
}

}  // namespace brpsim
