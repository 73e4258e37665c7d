#include "markets/rulebooks/france.hpp"

#include "markets/settlement/textbook_designs.hpp"

namespace brpsim {

DesignType france_design() {
  return {spec::record("france", "The mean activated price, plus or less a share of it",
                       {spec::number("k", "That share").at_least(0).or_default(0.05)}),
          [](const Value& settings, std::size_t) {
            return design_from([k = settings["k"].number](const Period& period) {
              const double mean = period.is_long() ? period.down().average : period.up().average;
              return Prices{scaled(mean, 1 + k), scaled(mean, 1 - k)};
            });
          },
          "Documented; k = 0.05 is checked against the prices published for 2022"};
}

DesignType france_2005_design() {
  return {spec::record("france_2005",
                       "In 2005: the side that worsens the system gets the mean activated price times or over 1 + k; "
                       "the other gets day-ahead",
                       {spec::number("k", "The penalty").at_least(0).or_default(0.15)}),
          [](const Value& settings, std::size_t) {
            return design_from([k = settings["k"].number](const Period& period) {
              const Prices penalised = with_penalty(period.average_price, 1 + k);
              return by_side(period, period.is_long() ? penalised.price_long : penalised.price_short,
                             both_sides(period.day_ahead_price));
            });
          },
          "Documented in outline"};
}

}  // namespace brpsim
