#include "markets/settlement/textbook_designs.hpp"

#include <cmath>

namespace brpsim {
namespace {

constexpr bool stepwise = true;

template <class Rule>
DesignType without_parameters(const std::string& name, const std::string& help, Rule rule,
                              bool follows_steps = stepwise) {
  return {spec::record(name, help), [=](const Value&, std::size_t) { return design_from(rule, follows_steps); }};
}

}  // namespace

Prices with_penalty(double price, double k) { return {scaled(price, k), scaled(price, 1 / k)}; }

DesignType single_design() {
  return without_parameters("single", "Both sides settle at the marginal price", [](const Period& period) {
    return Prices{period.marginal_price, period.marginal_price};
  });
}

DesignType dual_design() {
  return without_parameters(
      "dual", "The side that worsens the system gets the marginal price; the other gets the best bid on its own side",
      [](const Period& period) {
        return by_side(period, period.marginal_price, {period.up().best_price, period.down().best_price});
      });
}

DesignType two_price_design() {
  return without_parameters(
      "two_price", "The side that worsens the system gets the marginal price; the other gets the day-ahead price",
      [](const Period& period) {
        return by_side(period, period.marginal_price, {period.day_ahead_price, period.day_ahead_price});
      });
}

DesignType additive_design() {
  return {
      spec::record("additive", "A short BRP pays the marginal price plus a component, and a long one gets it less that",
                   {spec::number("component", "The incentive component").in("money/MWh").at_least(0),
                    spec::number("threshold_mw", "It applies when the system imbalance is larger than this")
                        .in("MW")
                        .at_least(0)
                        .or_default(0)}),
      [](const Value& settings, std::size_t) {
        const double component = settings["component"].number;
        const double threshold_mw = settings["threshold_mw"].number + volume_tolerance_mw;
        return design_from(
            [=](const Period& period) {
              const double added = std::abs(period.system_imbalance_mw) > threshold_mw ? component : 0;
              return Prices{period.marginal_price + added, period.marginal_price - added};
            },
            settings["threshold_mw"].number == 0);
      }};
}

DesignType average_design() {
  return without_parameters(
      "average", "Both sides settle at the volume-weighted mean price of the activated bids",
      [](const Period& period) {
        return Prices{period.average_price, period.average_price};
      },
      !stepwise);
}

DesignType penalty_design() {
  return {spec::record("penalty", "A short BRP pays the marginal price times k, and a long one gets it divided by k",
                       {spec::number("k", "The penalty factor; 1 is single pricing").at_least(1)}),
          [](const Value& settings, std::size_t) {
            return design_from(
                [k = settings["k"].number](const Period& period) { return with_penalty(period.marginal_price, k); },
                stepwise);
          }};
}

}  // namespace brpsim
