// Puts a backtest's inputs on common periods.
#pragma once

#include <map>
#include <span>

#include "agents/gaming/border_rule.hpp"
#include "markets/settlement/design.hpp"
#include "tools/history/backtest/border_inputs.hpp"

namespace brpsim {

struct BorderPeriod {
  Instant start;
  Instant end;
  int year = 0;  // on the local clock, like the hour
  int hour = 0;
  // Infinite for a limit that was not given, and NaN for any other such input.
  std::array<double, border_input::count> values = {};
  Prices break_even = {};  // known in advance
  Prices realised = {};    // known only afterwards

  [[nodiscard]] double hours() const { return in_hours(end - start); }
  [[nodiscard]] BorderQuote quote(BorderTrade trade) const {
    using namespace border_input;
    return {values[spot], values[foreign], values[volume],
            values[trade == BorderTrade::import_surplus ? import_capacity : export_capacity]};
  }
};

using BorderSpan = std::span<const BorderPeriod>;

// The price at which the trade's open position is settled.
inline double price_for(BorderTrade trade, const Prices& prices) {
  return trade == BorderTrade::import_surplus ? prices.price_long : prices.price_short;
}

struct BorderHistory {
  std::vector<BorderPeriod> periods;  // oldest first, never empty
  std::size_t skipped = 0;
  std::map<std::string, std::size_t> missing;  // skipped periods, by each input that they lack
};

// A period ends wherever a row of any input ends. Nothing is averaged or filled, so no value reaches an earlier period.
BorderHistory align_inputs(const BorderInputs& inputs);

// One for each local year, oldest first.
std::vector<BorderSpan> years_of(BorderSpan periods);

}  // namespace brpsim
