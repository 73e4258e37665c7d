#pragma once

#include "engine/random/noise.hpp"

namespace brpsim {

// BRPs of one size, with one kind of forecast error.
struct GroupSettings {
  std::string name;
  std::size_t count = 1;
  double size_mw = 0;
  bool is_trader = false;        // it has no metering points
  Process error;                 // as a fraction of size
  Process swings;                // within a round, likewise
  std::vector<double> loadings;  // on the market's common shocks
  double production_share = 0.5;
  double position_in_production = 0.5;  // the share of a position that the production account takes
};

}  // namespace brpsim
