// The British single price. An action is the energy taken from one step of the ladder in the period.
//
//   1. Actions under the de minimis volume are dropped, and so are buys and dearer sells that offset each other.
//   2. The smaller stack is netted off the dear end of the larger.
//   3. Actions that last under 10 minutes take the price of the dearest MWh that lasted longer.
//   4. The price is the mean of the dearest PAR MWh that are left, or the market index if none are.
//
// Reserve actions are priced at least at the loss-of-load probability times the value of lost load.
#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

DesignType great_britain_design();

}  // namespace brpsim
