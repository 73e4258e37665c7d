#pragma once

#include "markets/settlement/price_steps.hpp"
#include "markets/wholesale/intraday_terms.hpp"

namespace brpsim {

// A group's round, in a market whose prices are a step function.
struct SteppedRound {
  const PriceSteps& steps;
  const double* imbalances_mw;
  const double* positions;
  std::size_t cells;  // whole tiles
  double size_mw;
  double hours;
  const IntradayTerms* intraday;  // null if positions are bought at the day-ahead price
  const LaneValues<double>& intraday_premium;
};

// What other positions would have cost per MWh of portfolio, with their effect on prices: a column for each option, or
// one column with a position for each cell. The bits are those of clearing the ladder anew.
void stepped_rates_of(const SteppedRound& round, std::span<const double> options, CellTable& rates);
void stepped_rates_at(const SteppedRound& round, const double* positions, CellTable& rates, std::size_t column);

}  // namespace brpsim
