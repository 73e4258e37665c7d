#include "markets/rulebooks/great_britain.hpp"

#include <algorithm>

namespace brpsim {
namespace {

class GreatBritain final : public Design {
 public:
  explicit GreatBritain(const Value& settings)
      : de_minimis_mwh_(settings["de_minimis_mwh"].number),
        par_mwh_(settings["par_mwh"].number),
        brief_hours_(settings["brief_minutes"].number / 60),
        reserve_from_mw_(settings["reserve_from_mw"].number),
        reserve_price_(settings["loss_of_load_probability"].number * settings["value_of_lost_load"].number) {}

  void price(std::span<const Period> periods, std::span<Prices> prices) override {
    for (std::size_t i = 0; i < periods.size(); ++i) prices[i] = both_sides(price_of(periods[i]));
  }

 private:
  struct Action {
    double mwh;
    double price;
    bool is_brief;  // taken to serve the grid and not the energy balance, so it may not set the price
  };

  // From the cheap end. Returns its energy.
  double build_stack(const Period& period, Direction direction, std::vector<Action>& stack) const {
    stack.clear();
    if (period.sides[static_cast<int>(direction)].mw == 0) return 0;
    const double sign = direction == Direction::up ? -1 : 1;
    const double step_hours = period.hours / static_cast<double>(period.steps());
    double total_mwh = 0;
    for (const MeritOrder::Step& bid : period.ladder->side(direction).steps()) {
      double mwh = 0;
      std::size_t active_steps = 0;
      for (std::size_t step = 0; step < period.steps(); ++step) {
        const double mw = std::clamp(sign * period.imbalance_in(step), bid.from_mw, bid.to_mw) - bid.from_mw;
        mwh += mw * step_hours;
        active_steps += mw > 0 ? 1 : 0;
      }
      if (mwh == 0) break;
      if (mwh < de_minimis_mwh_ - volume_tolerance_mw) continue;
      const bool is_reserve =
          direction == Direction::up && reserve_price_ > 0 && bid.from_mw >= reserve_from_mw_ - volume_tolerance_mw;
      const double price = bid.price + period.bid_offset;
      const bool is_brief =
          active_steps < period.steps() && static_cast<double>(active_steps) * step_hours < brief_hours_ - 1e-9;
      stack.push_back({mwh, is_reserve ? std::max(price, reserve_price_) : price, is_brief});
      total_mwh += mwh;
    }
    return total_mwh;
  }

  // A buy and a sell at a price at least as high offset each other, and say nothing of what balancing costs. Returns
  // the energy that each stack loses.
  double remove_arbitrage() {
    double removed_mwh = 0;
    for (auto buy = buys_.begin(), sell = sells_.begin();
         buy != buys_.end() && sell != sells_.end() && buy->price <= sell->price;) {
      const double mwh = std::min(buy->mwh, sell->mwh);
      removed_mwh += mwh;
      if ((buy->mwh -= mwh) <= 0) ++buy;
      if ((sell->mwh -= mwh) <= 0) ++sell;
    }
    return removed_mwh;
  }

  // The mean price of the dearest `wanted_mwh`, or the market index if there is no energy.
  static double mean_of_dearest(std::span<const Action> stack, double wanted_mwh, const Period& period) {
    double priced_mwh = 0;
    double value = 0;
    for (auto action = stack.rbegin(); action != stack.rend() && priced_mwh < wanted_mwh; ++action) {
      const double mwh = std::min(action->mwh, wanted_mwh - priced_mwh);
      priced_mwh += mwh;
      value += mwh * action->price;
    }
    return priced_mwh > volume_tolerance_mw ? value / priced_mwh : period.intraday_price;
  }

  double price_of(const Period& period) {
    constexpr double replacement_mwh = 1;
    double bought_mwh = build_stack(period, Direction::up, buys_);
    double sold_mwh = build_stack(period, Direction::down, sells_);
    const double arbitrage_mwh = remove_arbitrage();
    bought_mwh -= arbitrage_mwh;
    sold_mwh -= arbitrage_mwh;
    std::vector<Action>& larger = bought_mwh > sold_mwh ? buys_ : sells_;
    double to_net = std::min(bought_mwh, sold_mwh);
    std::for_each(larger.rbegin(), larger.rend(), [&](Action& action) {
      const double netted = std::min(to_net, action.mwh);
      action.mwh -= netted;
      to_net -= netted;
    });
    // A deeper bid is never active for longer, so the brief actions are the dear end.
    const auto brief = std::ranges::find_if(larger, &Action::is_brief);
    const double replacement = mean_of_dearest({larger.begin(), brief}, replacement_mwh, period);
    for (auto action = brief; action != larger.end(); ++action) action->price = replacement;
    return mean_of_dearest(larger, par_mwh_, period);
  }

  double de_minimis_mwh_;
  double par_mwh_;
  double brief_hours_;
  double reserve_from_mw_;
  double reserve_price_;
  std::vector<Action> buys_;
  std::vector<Action> sells_;
};

}  // namespace

DesignType great_britain_design() {
  using namespace spec;
  return {record("great_britain", "One price: the mean of the dearest energy left once opposite actions are netted off",
                 {number("par_mwh",
                         "The energy that sets the price: 500, then 50 from November 2015, and 1 from November 2018")
                      .in("MWh")
                      .at_least(1e-6)
                      .or_default(1),
                  number("de_minimis_mwh", "Smaller actions are dropped").in("MWh").at_least(0).or_default(0.1),
                  number("brief_minutes", "Shorter actions take the price of the dearest lasting ones")
                      .in("min")
                      .at_least(0)
                      .or_default(10),
                  number("loss_of_load_probability", "Prices reserve actions").between(0, 1).or_default(0),
                  number("value_of_lost_load", "Prices reserve actions").in("money/MWh").at_least(0).or_default(6000),
                  number("reserve_from_mw", "Up bids beyond this depth of the ladder are reserve actions")
                      .in("MW")
                      .at_least(0)
                      .or_default(0)}),
          [](const Value& settings, std::size_t) { return Rulebook(std::make_unique<GreatBritain>(settings)); },
          "Its parameters are documented; the steps are unconfirmed",
          always_needs({Need::intraday_price, Need::steps})};
}

}  // namespace brpsim
