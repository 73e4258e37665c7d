// A scenario's smooth curves, and where they cross.
#pragma once

#include "engine/parameters/value.hpp"
#include "markets/wholesale/curves.hpp"

namespace brpsim {

struct CurveMarket {
  SupplyCurve supply;
  std::vector<DemandCurve> demands;  // by period
  std::vector<CurveCrossing> crossings;
};

CurveMarket solve_curves(const Value& auction);

}  // namespace brpsim
