// What a design says about a backtest's periods: the trader's estimate, the price that is paid, and a trade's impact.
#pragma once

#include "tools/history/backtest/border_history.hpp"

namespace brpsim {

// Where the price that a position is settled at comes from.
enum class RealisedSource { recorded, design, break_even };

RealisedSource realised_source(const BorderInputs& inputs, BorderTrade trade);

struct BorderPricing {
  Value design;  // checked
  BalancingRules rules;
};

// Sets each period's break-even and realised prices.
void set_border_prices(std::vector<BorderPeriod>& periods, const BorderInputs& inputs, const BorderPricing& pricing);

struct PriceImpact {
  std::vector<double> change;  // of the price that the trade is settled at, in each period
  std::size_t beyond_ladder = 0;
};

// Clears each period again with the trade's `mw` added to the system imbalance.
PriceImpact price_impact(BorderSpan periods, const BorderInputs& inputs, const BorderPricing& pricing,
                         const BorderRule& rule, const std::vector<double>& mw);

// Of what the design needs and a backtest does not have.
std::vector<std::string> design_warnings(const BorderInputs& inputs, const Value& design);

}  // namespace brpsim
