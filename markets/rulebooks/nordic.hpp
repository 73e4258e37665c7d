// The Nordic price is the marginal price of the dominant direction, and else day-ahead. An up price is never below
// day-ahead, nor a down price above it. Until November 2021, production had an account of its own under two prices.
#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

DesignType nordic_design();
DesignType nordic_2009_design();

}  // namespace brpsim
