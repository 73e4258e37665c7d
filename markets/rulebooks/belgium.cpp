#include "markets/rulebooks/belgium.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "markets/settlement/textbook_designs.hpp"

namespace brpsim {
namespace {

using namespace spec;

std::vector<Spec> alpha_keys() {
  return {number("threshold_mw", "Alpha is 0 up to this imbalance").in("MW").at_least(0).or_default(150),
          number("alpha_max", "Alpha's limit").in("money/MWh").at_least(0).or_default(200),
          number("alpha_midpoint_mw", "Where alpha is half of that").in("MW").or_default(450),
          number("alpha_width_mw", "How gradually it rises").in("MW").above(0).or_default(65),
          number("fade_short", "The up price at which alpha has faded to 0").in("money/MWh").or_default(400),
          number("fade_long", "The down price at which alpha has faded to 0").in("money/MWh").or_default(-200),
          number("fade_width", "The span of prices over which it fades").in("money/MWh").above(0).or_default(200)};
}

struct WithAlpha {
  double threshold_mw, most, midpoint_mw, width_mw, fade_short, fade_long, fade_width;

  explicit WithAlpha(const Value& settings)
      : threshold_mw(settings["threshold_mw"].number),
        most(settings["alpha_max"].number),
        midpoint_mw(settings["alpha_midpoint_mw"].number),
        width_mw(settings["alpha_width_mw"].number),
        fade_short(settings["fade_short"].number),
        fade_long(settings["fade_long"].number),
        fade_width(settings["fade_width"].number) {}

  Prices operator()(const Period& period, double up_price, double down_price) const {
    const double size_mw = std::abs(period.system_imbalance_mw);
    if (size_mw <= threshold_mw + volume_tolerance_mw) return both_sides(period.is_long() ? down_price : up_price);
    const double x = (size_mw + std::abs(period.previous_imbalance_mw)) / 2;
    const double cp =
        std::clamp((period.is_long() ? down_price - fade_long : fade_short - up_price) / fade_width, 0.0, 1.0);
    const double alpha = cp * most / (1 + std::exp((midpoint_mw - x) / width_mw));
    return both_sides(period.is_long() ? down_price - alpha : up_price + alpha);
  }
};

// Multiples of the day-ahead price, by the party's side and by whether that worsens the system.
Spec factor_table(const std::string& name, const std::string& help, std::array<double, 4> factors) {
  return record(name, help,
                {number("short_worsening", "For a short party in a short system").at_least(0).or_default(factors[0]),
                 number("short_helping", "For a short party otherwise").at_least(0).or_default(factors[1]),
                 number("long_helping", "For a long party in a system that is not long")
                     .at_least(0)
                     .or_default(factors[2]),
                 number("long_worsening", "For a long party in a long system").at_least(0).or_default(factors[3])})
      .or_default(Value::record());
}

std::unique_ptr<Design> by_factors(const Value& table) {
  const Prices worsening{table["short_worsening"].number, table["long_worsening"].number};
  const Prices helping{table["short_helping"].number, table["long_helping"].number};
  return design_from([=](const Period& period) {
    return Prices{scaled(period.day_ahead_price, (period.is_short() ? worsening : helping).price_short),
                  scaled(period.day_ahead_price, (period.is_long() ? worsening : helping).price_long)};
  });
}

}  // namespace

DesignType belgium_design() {
  return {record("belgium", "From 2022: one marginal price, moved outward by alpha when the imbalance is large",
                 alpha_keys()),
          [](const Value& settings, std::size_t) {
            return design_from([with_alpha = WithAlpha(settings)](const Period& period) {
              return with_alpha(period, period.up().price, period.down().price);
            });
          },
          "Checked against published prices"};
}

DesignType belgium_2024_design() {
  return {record("belgium_2024",
                 "From 2024: as belgium, with the mid price in a dead band, and the best bids as floor and cap",
                 alpha_keys())
              .with({number("dead_band_mw", "The mid price applies below this imbalance")
                         .in("MW")
                         .at_least(0)
                         .or_default(25)}),
          [](const Value& settings, std::size_t) {
            return design_from([with_alpha = WithAlpha(settings),
                                dead_band_mw = settings["dead_band_mw"].number](const Period& period) {
              if (std::abs(period.system_imbalance_mw) < dead_band_mw - volume_tolerance_mw)
                return both_sides(period.mid_price());
              if (period.prices_are_recorded) return with_alpha(period, period.up().price, period.down().price);
              const auto [cap, floor] = std::minmax(period.up().best_price, period.down().best_price);
              return with_alpha(period, std::max(period.up().price, floor), std::min(period.down().price, cap));
            });
          },
          "Unconfirmed"};
}

DesignType belgium_2005_design() {
  return {record("belgium_2005", "Until 2005: multiples of the day-ahead price, harsher for a party beyond a threshold",
                 {number("threshold_share", "The threshold").in("fraction of size").at_least(0).or_default(0.01),
                  number("threshold_mw", "Added to the threshold").in("MW").at_least(0).or_default(0),
                  factor_table("within", "For a party within the threshold", {1.1, 1, 1, 0.9}),
                  factor_table("beyond", "For the whole imbalance of a party beyond it", {1.75, 1.1, 0.9, 0.25})}),
          [](const Value& settings, std::size_t) {
            Rulebook rulebook(by_factors(settings["beyond"]));
            rulebook.band = {settings["threshold_mw"].number, settings["threshold_share"].number, true,
                             by_factors(settings["within"])};
            return rulebook;
          },
          "Documented in outline (Glachant and Saguan). Only the ranges beyond the threshold are theirs; the threshold "
          "and the table are parameters"};
}

}  // namespace brpsim
