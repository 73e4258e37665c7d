// Switzerland, after Scherer, Haubensak and Staake. From 2009 to 2012:
//
//                 system short       system long
//   short party   a1 * control       a4 * spot
//   long party    a2 * spot          a3 * control
//
// Since then a short party pays from the highest of the spot and the activated control prices, and a long one is paid
// from the lowest. Secondary control costs a fixed multiple of the spot price, and covers the first MW of each step.
// Tertiary control is what the ladder asks beyond that depth.
#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

DesignType swiss_2009_design();
DesignType swiss_2012_design();
// One price: the further out of the spot price and the activated price in the system's direction, plus a scarcity term.
DesignType swiss_2026_design();

}  // namespace brpsim
