#include "agents/gaming/reserve_gamer.hpp"

#include <cmath>

#include "markets/balancing/providers.hpp"

namespace brpsim {
namespace {

class ReserveGamer : public Strategy {
 public:
  explicit ReserveGamer(const StrategySetup& setup)
      : Strategy(setup, setup.number("mw")),
        direction_(bid_direction(keys_).value_or(Direction::up)),
        bid_{setup.number("mw"), setup.number("price")},
        penalty_(keys_.number_or("penalty", 0)) {
    if (const Value* cost = keys_.find("cost")) cost_ = cost->number;
  }

 protected:
  Direction direction_;
  Bid bid_;

 private:
  [[nodiscard]] Earnings earnings(std::size_t cell) const override {
    const bool as_bid = zone_.balancing.rules().remuneration == Remuneration::as_bid;
    const double cost = cost_.value_or(day_ahead_price(cell));
    const double imbalance_mwh = path_.mean_mw(cell) * zone_.hours;
    Earnings earned{.income = (day_ahead_price(cell) - cost) * imbalance_mwh,
                    .penalty = penalty_ * std::abs(imbalance_mwh),
                    .outlay = cost * imbalance_mwh};
    for (const SettledPeriod& settled : zone_.balancing.settled()) {
      const Period& period = settled.periods[cells_.lane(cell)];
      const double mwh = outward(direction_) * bid_.mw * activated_share(period, direction_, bid_.price) * period.hours;
      const double price = as_bid ? bid_.price + period.bid_offset : providers_price(period, direction_);
      earned.income += mwh * (price - cost);
      earned.for_bids += mwh * price;
      earned.at_bids += mwh * (bid_.price + period.bid_offset);
      earned.outlay += mwh * cost;
    }
    return earned;
  }

  std::optional<double> cost_;
  double penalty_;
};

class SelfActivation final : public ReserveGamer {
 public:
  explicit SelfActivation(const StrategySetup& setup)
      : ReserveGamer(setup), open_mw_(keys_.number_or("open_mw", bid_.mw)) {}

 private:
  void plan() override {
    for (std::size_t cell = 0; cell < cells_.size(); ++cell)
      path_.hold_all_round(cell, -outward(direction_) * choice(cell) * open_mw_);
  }

  double open_mw_;
};

class NonDelivery final : public ReserveGamer {
 public:
  using ReserveGamer::ReserveGamer;

  void list_undelivered(std::size_t lane, Bids& bids) const override {
    for (std::size_t member = 0; member < cells_.members; ++member)
      (direction_ == Direction::up ? bids.up : bids.down)
          .push_back({choice(cells_.at(member, lane)) * bid_.mw, bid_.price});
  }

  void answer_activation(std::size_t step, std::size_t lane, double system_mw) override {
    const double sign = outward(direction_);
    const double share =
        activated_share(zone_.balancing.ladder_of(lane).side(direction_), bid_.price, -sign * system_mw);
    for (std::size_t member = 0; member < cells_.members; ++member) {
      const std::size_t cell = cells_.at(member, lane);
      path_.at(step, cell) = -sign * choice(cell) * share * bid_.mw;
    }
  }
};

Spec provider(const std::string& name, const std::string& help) {
  using namespace spec;
  return record(name, help,
                {number("mw", "Each one's bid, which is added to the ladder").in("MW").above(0),
                 choice("direction", "Its side of the ladder", {"up", "down"}).or_default("up"),
                 number("price", "Its price, given as the ladder's are; that of the best bid if left out")
                     .in("money/MWh")
                     .optional(),
                 number("cost", "Of producing; the day-ahead price if left out").in("money/MWh").optional()});
}

}  // namespace

std::optional<Direction> bid_direction(const Value& keys) {
  if (!keys.has("direction")) return std::nullopt;
  return keys["direction"].text == "up" ? Direction::up : Direction::down;
}

StrategyType self_activation_strategy() {
  return {provider("self_activation", "Providers who open an imbalance so that their own bid is activated")
              .with({spec::number("open_mw", "Each one's imbalance; as much as its bid if left out")
                         .in("MW")
                         .at_least(0)
                         .optional(),
                     intensity_key("The share of it that they open")}),
          [](const StrategySetup& setup) { return std::make_unique<SelfActivation>(setup); }};
}

StrategyType non_delivery_strategy() {
  return {provider("non_delivery", "Providers who are paid for an activation and do not deliver it")
              .with({spec::number("penalty", "For undelivered energy, beside its imbalance cost")
                         .in("money/MWh")
                         .at_least(0)
                         .or_default(0),
                     intensity_key("The share that they do not deliver")}),
          [](const StrategySetup& setup) { return std::make_unique<NonDelivery>(setup); }};
}

}  // namespace brpsim
