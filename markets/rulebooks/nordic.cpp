#include "markets/rulebooks/nordic.hpp"

#include "markets/settlement/textbook_designs.hpp"

namespace brpsim {
namespace {

double regulating_price(const Period& period) {
  if (period.is_short()) return std::max(period.marginal_price, period.day_ahead_price);
  return period.is_long() ? std::min(period.marginal_price, period.day_ahead_price) : period.day_ahead_price;
}

std::unique_ptr<Design> one_price() {
  return design_from([](const Period& period) { return both_sides(regulating_price(period)); });
}

}  // namespace

DesignType nordic_design() {
  return {spec::record("nordic",
                       "Since November 2021: one position and one price, the marginal price of the dominant direction"),
          [](const Value&, std::size_t) { return one_price(); }, "Checked against published Danish prices"};
}

DesignType nordic_2009_design() {
  return {spec::record("nordic_2009", "Until November 2021: production under two prices, and consumption under one"),
          [](const Value&, std::size_t) {
            Rulebook rulebook(design_from([](const Period& period) {
              return by_side(period, regulating_price(period), both_sides(period.day_ahead_price));
            }));
            rulebook.consumption = one_price();
            return rulebook;
          },
          "Documented", always_needs({Need::accounts})};
}

}  // namespace brpsim
