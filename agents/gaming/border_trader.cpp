#include "agents/gaming/border_trader.hpp"

#include <algorithm>

namespace brpsim {
namespace {

class BorderTrader final : public Strategy {
 public:
  BorderTrader(const StrategySetup& setup, BorderTrade trade)
      : Strategy(setup, 0),
        rule_{trade, setup.number("position_limit_mw"), setup.number("market_share"),
              keys_.number_or("price_floor", BorderRule().price_floor)},
        learns_(keys_.has("learner")),
        ordered_mw_(cells_.size()),
        coefficients_(cells_.size()) {
    const Value& given = keys_["coefficient"];
    if (given.is_list()) given_ = given.numbers();
    if (given.is_number()) given_ = {given.number};
  }

  void act(std::size_t step) override {
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) path_.at(step, cell) = open_mw(cell, ordered_mw_[cell]);
  }

 private:
  [[nodiscard]] const BorderQuote& quote(std::size_t cell) const {
    return surroundings_->foreign.quote(cells_.lane(cell), rule_.trade);
  }
  [[nodiscard]] double open_mw(std::size_t cell, double ordered_mw) const {
    return rule_.sign() * ordered_mw * surroundings_->foreign.filled_share(cells_.lane(cell), rule_.trade);
  }

  [[nodiscard]] double given_coefficient() const {
    return given_[given_.size() > 1 ? zone_.clock.part_of_day(zone_.round, given_.size()) : 0];
  }

  [[nodiscard]] double expected_price(std::size_t cell) const {
    if (learns_) return learned(cell) * day_ahead_price(cell);
    if (!given_.empty()) return given_coefficient() * day_ahead_price(cell);
    const Prices prices = zone_.balancing.traders_break_even(zone_.facts(), cells_.lane(cell));
    return rule_.sign() > 0 ? prices.price_long : prices.price_short;
  }

  void plan() override {
    rule_.fine = zone_.balancing.rulebook().trader_fine;
    rule_.price_impact = surroundings_->foreign.price_impact();
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const double price = expected_price(cell);
      // The ratio to a spot price near or below 0 says nothing, so the last one stands.
      if (day_ahead_price(cell) >= 10) coefficients_[cell] = price / day_ahead_price(cell);
      ordered_mw_[cell] = conduct == Conduct::honest ? 0 : rule_.volume_mw(quote(cell), price);
      surroundings_->foreign.order(cells_.lane(cell), rule_.trade, ordered_mw_[cell]);
    }
  }

  [[nodiscard]] double income(std::size_t cell, double mw) const {
    return (day_ahead_price(cell) - surroundings_->foreign.price(cells_.lane(cell))) * mw * zone_.hours;
  }
  [[nodiscard]] Earnings earnings(std::size_t cell) const override {
    const double mw = path_.at(0, cell);
    return {.income = income(cell, mw), .outlay = surroundings_->foreign.price(cells_.lane(cell)) * mw * zone_.hours};
  }

  [[nodiscard]] double profit_if(std::size_t cell, double coefficient) const override {
    const double mw = open_mw(cell, rule_.volume_mw(quote(cell), coefficient * day_ahead_price(cell)));
    return income(cell, mw) - zone_.balancing.traders_cost(cells_.lane(cell), mw);
  }

  [[nodiscard]] double capacity_mw() const override { return rule_.position_limit_mw; }
  [[nodiscard]] double choice(std::size_t cell) const override {
    return learns_ ? learned(cell) : given_.empty() ? coefficients_[cell] : given_coefficient();
  }

  void exchange_own(const StateExchange& state) override { state.cells("coefficient", coefficients_, cells_); }

  BorderRule rule_;
  bool learns_;
  std::vector<double> given_;  // one coefficient, or 24; none for the break-even
  std::vector<double> ordered_mw_;
  std::vector<double> coefficients_;
};

StrategyType border_strategy(const std::string& name, const std::string& help, BorderTrade trade) {
  using namespace spec;
  const Spec coefficient =
      one_of("coefficient", "One, one for each local hour, or the design's break-even; a `learner` chooses it instead",
             {choice("", "", {"break_even"}), number(), list("", "", number()).between(24, 24)});
  return {
      record(
          name, help,
          {coefficient.or_default("break_even"),
           number("position_limit_mw", "Each trader's largest open position").in("MW").above(0).or_default(50),
           number("market_share", "The most of the foreign volume that each takes").above(0).at_most(1).or_default(0.2),
           number("price_floor", "No trade while the spot price is below this").in("money/MWh").optional()}),
      [trade](const StrategySetup& setup) { return std::make_unique<BorderTrader>(setup, trade); }};
}

}  // namespace

StrategyType import_strategy() {
  return border_strategy("import",
                         "Traders who buy abroad when the price there is below a coefficient times the spot price, and "
                         "leave the surplus open",
                         BorderTrade::import_surplus);
}

StrategyType export_strategy() {
  return border_strategy(
      "export",
      "Traders who sell abroad when the price there is above a coefficient times the spot price, and "
      "leave the shortage open",
      BorderTrade::export_shortage);
}

}  // namespace brpsim
