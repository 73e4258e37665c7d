#include "markets/rulebooks/switzerland.hpp"

#include "markets/settlement/textbook_designs.hpp"

namespace brpsim {
namespace {

using namespace spec;

std::vector<Spec> control_keys() {
  return {number("secondary_mw", "Secondary control in each direction; 0 prices all control energy from the ladder")
              .in("MW")
              .at_least(0)
              .or_default(400),
          number("secondary_up", "Its upward price").in("times the spot price").at_least(0).or_default(1.2),
          number("secondary_down", "Its downward price").in("times the spot price").at_least(0).or_default(0.8)};
}

struct ControlEnergy {
  double secondary_mw = 0;
  double secondary_price = 0;
  double tertiary_mw = 0;
  double tertiary_price = 0;

  [[nodiscard]] double mean_price() const {
    return tertiary_mw > 0
               ? (secondary_mw * secondary_price + tertiary_mw * tertiary_price) / (secondary_mw + tertiary_mw)
               : secondary_price;
  }
};

struct Control {
  double secondary_mw, up_factor, down_factor, least_spot;

  explicit Control(const Value& settings)
      : secondary_mw(settings["secondary_mw"].number),
        up_factor(settings["secondary_up"].number),
        down_factor(settings["secondary_down"].number),
        least_spot(settings.number_or("negative_prices", 1) != 0 ? -Spec::largest : 0) {}

  [[nodiscard]] double spot(const Period& period) const { return std::max(period.day_ahead_price, least_spot); }

  [[nodiscard]] ControlEnergy used(const Period& period, Direction direction) const {
    const double sign = direction == Direction::up ? -1 : 1;
    ControlEnergy energy{0, scaled(spot(period), direction == Direction::up ? up_factor : down_factor)};
    double value = 0;
    for (std::size_t step = 0; step < period.steps(); ++step) {
      const double need_mw = sign * period.imbalance_in(step);
      if (need_mw <= volume_tolerance_mw) continue;
      energy.secondary_mw += std::min(need_mw, secondary_mw);
      if (need_mw <= secondary_mw + volume_tolerance_mw) continue;
      const Activation all = period.ladder->side(direction).activate(need_mw);
      const Activation first = period.ladder->side(direction).activate(secondary_mw);
      energy.tertiary_mw += all.mw - first.mw;
      value += all.bid_value - first.bid_value;
    }
    if (energy.tertiary_mw > 0) energy.tertiary_price = value / energy.tertiary_mw + period.bid_offset;
    return energy;
  }
};

Spec factor(const std::string& name, const std::string& help, double fallback) {
  return number(name, help).at_least(0).or_default(fallback);
}

}  // namespace

DesignType swiss_2009_design() {
  return {record("swiss_2009",
                 "From 2009 to 2012: multiples of the control energy price for the side that worsens the system, and "
                 "of the spot price for the other",
                 {factor("a1", "For a short party in a short system; 1.01 until July 2009", 1.3),
                  factor("a2", "For a long party otherwise; 0.99 until July 2009", 0.7),
                  factor("a3", "For a long party in a long system; 0.99 until July 2009", 0.7),
                  factor("a4", "For a short party otherwise; 1.01 until July 2009", 1.3)})
              .with(control_keys()),
          [](const Value& settings, std::size_t) {
            return design_from([control = Control(settings), a1 = settings["a1"].number, a2 = settings["a2"].number,
                                a3 = settings["a3"].number, a4 = settings["a4"].number](const Period& period) {
              const double price =
                  control.used(period, period.is_long() ? Direction::down : Direction::up).mean_price();
              const double spot = control.spot(period);
              return by_side(period, scaled(price, period.is_long() ? a3 : a1), {scaled(spot, a4), scaled(spot, a2)});
            });
          },
          "Documented (Scherer, Haubensak and Staake). The volume of secondary control is a parameter"};
}

DesignType swiss_2012_design() {
  return {
      record("swiss_2012",
             "From the end of 2012: each side gets the worst of the spot price and the activated control energy prices",
             {factor("factor_short", "Multiplies the short price", 1.1),
              factor("factor_long", "Multiplies the long price", 0.9),
              number("base_short", "Added before that").in("money/MWh").at_least(0).or_default(10),
              number("base_long", "Taken off before that").in("money/MWh").at_least(0).or_default(5)})
          .with(control_keys()),
      [](const Value& settings, std::size_t) {
        return design_from(
            [control = Control(settings),
             factors = Prices{settings["factor_short"].number, settings["factor_long"].number},
             bases = Prices{settings["base_short"].number, settings["base_long"].number}](const Period& period) {
              Prices worst = both_sides(control.spot(period));
              const ControlEnergy up = control.used(period, Direction::up);
              const ControlEnergy down = control.used(period, Direction::down);
              if (up.secondary_mw > 0) worst.price_short = std::max(worst.price_short, up.secondary_price);
              if (up.tertiary_mw > 0) worst.price_short = std::max(worst.price_short, up.tertiary_price);
              if (down.secondary_mw > 0) worst.price_long = std::min(worst.price_long, down.secondary_price);
              if (down.tertiary_mw > 0) worst.price_long = std::min(worst.price_long, down.tertiary_price);
              return Prices{scaled(worst.price_short + bases.price_short, factors.price_short),
                            scaled(worst.price_long - bases.price_long, factors.price_long)};
            });
      },
      "Its form is documented (Scherer, Haubensak and Staake); the constants are parameters"};
}

DesignType swiss_2026_design() {
  const auto threshold = [](const char* name, const char* help, double mw) {
    return number(name, help).in("MW").at_least(0).or_default(mw);
  };
  return {
      record("swiss_2026",
             "One price: the further out of the spot price and the activated price in the system's direction",
             {threshold("scarce_short_mw", "The shortage beyond which the scarcity term applies", 1200),
              threshold("scarce_long_mw", "And the surplus", 1000),
              number("scarcity_per_mw",
                     "How far each MW beyond that moves the price outward. Its true size is not known here")
                  .in("money/MWh per MW")
                  .at_least(0)
                  .or_default(0)}),
      [](const Value& settings, std::size_t) {
        return design_from([short_mw = settings["scarce_short_mw"].number, long_mw = settings["scarce_long_mw"].number,
                            per_mw = settings["scarcity_per_mw"].number](const Period& period) {
          const double spot = period.day_ahead_price;
          const double mw = period.system_imbalance_mw;
          const auto activated = [&](const Regulation& side) {
            return side.mw > 0 || !period.interchange.empty() ? side.price : spot;
          };
          if (period.is_short())
            return both_sides(std::max(spot, activated(period.up())) + per_mw * std::max(-mw - short_mw, 0.0));
          return both_sides(period.is_long()
                                ? std::min(spot, activated(period.down())) - per_mw * std::max(mw - long_mw, 0.0)
                                : spot);
        });
      },
      "Derived from a few published rows; the choice of side and the scarcity term are unconfirmed"};
}

}  // namespace brpsim
