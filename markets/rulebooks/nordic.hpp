// The Nordic price is the marginal price of the dominant direction, and else day-ahead. An up price is never below
// day-ahead, nor a down price above it. Until November 2021, production had an account of its own under two prices.
// Since March 2025 it is the further out of the marginal price of mFRR and the mean price of aFRR, wherever day-ahead
// lies.
#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

DesignType nordic_2025_design();
DesignType nordic_design();
DesignType nordic_2009_design();

}  // namespace brpsim
