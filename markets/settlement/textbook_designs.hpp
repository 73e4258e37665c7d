// The six designs that van der Veen, Abbasy and Hakvoort compare. m is the marginal price.
//
//              system short                     system long
//   single     both m                           both m
//   dual       short m, long the best down bid  long m, short the best up bid
//   two_price  short m, long day-ahead          long m, short day-ahead
//   additive   m + c and m - c beyond a threshold, else both m
//   average    both the mean price of the activated bids
//   penalty    m * k and m / k, in a form that still penalises at negative prices
#pragma once

#include <cmath>

#include "markets/settlement/design.hpp"

namespace brpsim {

DesignType single_design();
DesignType dual_design();
DesignType two_price_design();
DesignType additive_design();
DesignType average_design();
DesignType penalty_design();

// The side that worsens the system gets `worsening`, and the side that helps it gets `helping`.
inline Prices by_side(const Period& period, double worsening, Prices helping) {
  return {period.is_short() ? worsening : helping.price_short, period.is_long() ? worsening : helping.price_long};
}

// price * factor, in a form that moves a negative price the same way as a positive one.
inline double scaled(double price, double factor) { return price + (factor - 1) * std::abs(price); }

// price * k and price / k for a positive price.
Prices with_penalty(double price, double k);

}  // namespace brpsim
