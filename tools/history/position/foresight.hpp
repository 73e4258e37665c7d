#pragma once

#include <span>

#include "agents/assets/battery.hpp"

namespace brpsim {

// Per MWh at its terminals, net of wear.
struct StorePrices {
  double hours = 0;
  double selling = 0;
  double buying = 0;
};

// The optimum of the linear programme with perfect foresight, for a store that starts empty. It may charge and
// discharge in one period, and has no limit on its cycles, so no real one earns more.
double most_a_store_can_earn(const Battery& battery, std::span<const StorePrices> periods);

}  // namespace brpsim
