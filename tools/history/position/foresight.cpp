#include "tools/history/position/foresight.hpp"

#include <map>

namespace brpsim {

// The least cost of ending a period at each level is convex and piecewise linear, so it is kept as the cost of being
// empty and the price of each further MWh. That solves a year exactly, far sooner than a general solver would.
double most_a_store_can_earn(const Battery& battery, std::span<const StorePrices> periods) {
  std::multimap<double, double> mwh_by_price;
  double earned = 0;
  double held_mwh = 0;
  for (const StorePrices& period : periods) {
    // It sells all it can, and may then buy that back, or buy more.
    const double drawn_mwh = battery.up_mw * period.hours / battery.discharge_efficiency;
    const double stored_mwh = battery.down_mw * period.hours * battery.charge_efficiency;
    earned += period.selling * battery.discharge_efficiency * drawn_mwh;
    mwh_by_price.emplace(period.selling * battery.discharge_efficiency, drawn_mwh);
    mwh_by_price.emplace(period.buying / battery.charge_efficiency, stored_mwh);
    // What it sold must have come from somewhere: from the cheapest source.
    for (double owed_mwh = drawn_mwh; owed_mwh > 0 && !mwh_by_price.empty();) {
      auto& [price, mwh] = *mwh_by_price.begin();
      const double taken_mwh = std::min(owed_mwh, mwh);
      earned -= price * taken_mwh;
      owed_mwh -= taken_mwh;
      if ((mwh -= taken_mwh) <= 0) mwh_by_price.erase(mwh_by_price.begin());
    }
    // The dearest sources do not fit in.
    for (held_mwh += stored_mwh;
         held_mwh > battery.highest_mwh - battery.lowest_mwh + 1e-12 && !mwh_by_price.empty();) {
      const auto dearest = std::prev(mwh_by_price.end());
      const double dropped_mwh = std::min(held_mwh - (battery.highest_mwh - battery.lowest_mwh), dearest->second);
      held_mwh -= dropped_mwh;
      if ((dearest->second -= dropped_mwh) <= 0) mwh_by_price.erase(dearest);
    }
  }
  for (const auto& [price, mwh] : mwh_by_price) earned -= std::min(price, 0.0) * mwh;
  return earned;
}

}  // namespace brpsim
