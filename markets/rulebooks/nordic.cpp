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

DesignType nordic_2025_design() {
  return {spec::record("nordic_2025",
                       "One price: in the dominant direction, the further out of the marginal price of mFRR and the "
                       "mean price of aFRR; with no direction, day-ahead"),
          [](const Value&, std::size_t) {
            return design_from([](const Period& period) {
              if (!period.is_short() && !period.is_long()) return both_sides(period.day_ahead_price);
              // On one ladder the marginal price is always the further out, so the mean counts only where it is
              // recorded.
              const Regulation& side = period.is_short() ? period.up() : period.down();
              // Small volumes are published as 0 beside their price, so only a price of 0 with them means no aFRR.
              if (!period.averages_are_recorded || (side.mw == 0 && side.average == 0)) return both_sides(side.price);
              return both_sides(period.is_short() ? std::max(side.price, side.average)
                                                  : std::min(side.price, side.average));
            });
          },
          "Checked against published Danish prices. Norway's are often day-ahead although a regulating price differs"};
}

DesignType nordic_design() {
  return {
      spec::record(
          "nordic",
          "From November 2021 to March 2025: one position and one price, the marginal price of the dominant direction"),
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
