#pragma once

#include <cmath>

#include "markets/balancing/ladder.hpp"

namespace brpsim {

// The zero-imbalance rule: a party without metering points is fined on its whole imbalance, once that is noticed.
struct TraderFine {
  double threshold_mw = 0;
  double per_mwh = 0;

  [[nodiscard]] double per_hour(double mw) const {
    return std::abs(mw) > threshold_mw + volume_tolerance_mw ? per_mwh * std::abs(mw) : 0;
  }
};

}  // namespace brpsim
