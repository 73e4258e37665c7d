#include "markets/rulebooks/germany.hpp"

#include <algorithm>
#include <cmath>

namespace brpsim {
namespace {

using namespace spec;

std::vector<Spec> reserve_keys() {
  return {number("reserve_mw", "The reserves in each direction; the ladder's volume if left out")
              .in("MW")
              .above(0)
              .optional(),
          number("scarce_share", "The share of the reserves from which they count as scarce")
              .at_least(0)
              .below(1)
              .or_default(0.8)};
}

struct Reserves {
  double given_mw;
  double scarce_share;
  double further_mw;

  explicit Reserves(const Value& settings)
      : given_mw(settings.number_or("reserve_mw", 0)),
        scarce_share(settings["scarce_share"].number),
        further_mw(settings.number_or("further_reserve_mw", 0)) {}

  // 0 until they are scarce, and 1 once they and any further reserves are used up. It goes on rising.
  [[nodiscard]] double scarcity(const Period& period) const {
    const double all_mw = given_mw > 0 ? given_mw : (period.is_long() ? period.down() : period.up()).capacity_mw;
    const double beyond_mw = std::abs(period.system_imbalance_mw) - scarce_share * all_mw;
    const double span_mw = (1 - scarce_share) * all_mw + further_mw;
    return beyond_mw <= volume_tolerance_mw ? 0 : span_mw > 0 ? beyond_mw / span_mw : 1;
  }
};

// The mean, by volume, of each step's marginal price in the system's direction.
double mean_marginal_price(const Period& period) {
  if (period.averages_are_recorded) return period.average_price;
  const Direction direction = period.is_short() ? Direction::up : Direction::down;
  double mw = 0;
  double value = 0;
  for (std::size_t step = 0; step < period.steps(); ++step) {
    const double need_mw = -outward(direction) * period.imbalance_in(step);
    const Activation own = period.ladder->side(direction).activate(need_mw);
    const AreaPrice* area =
        period.interchange.empty() || !period.interchange[step].area ? nullptr : &*period.interchange[step].area;
    const bool is_shared = area != nullptr && area->direction == direction && need_mw > 0;
    mw += is_shared ? need_mw : own.mw;
    value += is_shared ? need_mw * area->marginal : own.mw * (own.last_price + period.bid_offset);
  }
  return mw > 0 ? value / mw : period.average_price;
}

std::vector<Need> german_needs(const Value& settings) {
  return settings.has("reserve_mw") ? std::vector{Need::intraday_price}
                                    : std::vector{Need::intraday_price, Need::reserves};
}

}  // namespace

DesignType germany_design() {
  return {record("germany",
                 "Since 2022: the most extreme of the mean marginal price, the intraday index plus a margin, and a "
                 "scarcity curve",
                 {number("least_margin", "The margin on the intraday index is at least this")
                      .in("money/MWh")
                      .at_least(0)
                      .or_default(10),
                  number("margin_share", "Or this share of the index").at_least(0).or_default(0.25),
                  number("full_margin_mw", "The imbalance from which the margin applies in full")
                      .in("MW")
                      .above(0)
                      .or_default(500),
                  number("scarcity_price", "The size of the price once the reserves are used up")
                      .in("money/MWh")
                      .at_least(0)
                      .or_default(19998),
                  number("further_reserve_mw",
                         "The capacity reserve and interruptible loads, which count before that price is reached; none "
                         "if left out")
                      .in("MW")
                      .at_least(0)
                      .optional()})
              .with(reserve_keys()),
          [](const Value& settings, std::size_t) {
            return design_from([reserves = Reserves(settings), least = settings["least_margin"].number,
                                share = settings["margin_share"].number, full_mw = settings["full_margin_mw"].number,
                                top = settings["scarcity_price"].number](const Period& period) {
              if (!period.is_short() && !period.is_long()) return both_sides(period.intraday_price);
              // Turned so that further out is higher.
              const double outward = period.is_short() ? 1 : -1;
              const double margin = std::max(least, share * std::abs(period.intraday_price)) *
                                    std::min(1.0, std::abs(period.system_imbalance_mw) / full_mw);
              const double indexed = outward * period.intraday_price + margin;
              const double scarcity = reserves.scarcity(period);
              return both_sides(outward * std::max({outward * mean_marginal_price(period), indexed,
                                                    indexed + (top - indexed) * scarcity * scarcity}));
            });
          },
          "Its structure is documented; the constants are unconfirmed", german_needs};
}

DesignType germany_2019_design() {
  return {
      record("germany_2019",
             "In 2019: the net cost of activation over the net energy, capped, and tied to the intraday price",
             {number("small_mwh", "Within this net energy, the price stays near the intraday price")
                  .in("MWh")
                  .above(0)
                  .or_default(125),
              number("small_margin", "As near as this at no net energy").in("money/MWh").at_least(0).or_default(100),
              number("small_margin_growth", "And this much further at the limit")
                  .in("money/MWh")
                  .at_least(0)
                  .or_default(150),
              number("surcharge", "When reserves are scarce, the price moves outward by at least this")
                  .in("money/MWh")
                  .at_least(0)
                  .or_default(100),
              number("surcharge_share", "Or by this share of itself").at_least(0).or_default(0.5)})
          .with(reserve_keys()),
      [](const Value& settings, std::size_t) {
        return design_from([reserves = Reserves(settings), small_mwh = settings["small_mwh"].number,
                            margin = settings["small_margin"].number, growth = settings["small_margin_growth"].number,
                            surcharge = settings["surcharge"].number,
                            share = settings["surcharge_share"].number](const Period& period) {
          const double index = period.intraday_price;
          const double net_mw = period.up().mw - period.down().mw;
          const double net_mwh = net_mw * period.hours;
          const auto reached = [](const Regulation& side) { return side.mw > 0 ? std::abs(side.price) : 0; };
          const double dearest = std::max(reached(period.up()), reached(period.down()));
          double price = std::abs(net_mw) > volume_tolerance_mw
                             ? std::clamp(period.provider_payment / net_mwh, -dearest, dearest)
                             : index;
          if (std::abs(net_mwh) <= small_mwh) {
            const double room = margin + growth * std::abs(net_mwh) / small_mwh;
            price = std::clamp(price, index - room, index + room);
          }
          if (period.is_short()) price = std::max(price, index);
          if (period.is_long()) price = std::min(price, index);
          if (reserves.scarcity(period) > 0)
            price += (period.is_short() ? 1 : -1) * std::max(surcharge, share * std::abs(price));
          return both_sides(price);
        });
      },
      "Unconfirmed", german_needs};
}

}  // namespace brpsim
