#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/time/clock.hpp"

namespace brpsim {

// A mean, an offset for each hour of the day, and first-order autoregressive noise around them.
struct ProcessFit {
  double mean = 0;
  std::vector<double> daily_shape;  // empty with under three days of data
  double sd = 0;                    // of what the daily shape leaves
  double autocorrelation = 0;
  std::optional<double> degrees_of_freedom;  // none if the shocks look normal

  [[nodiscard]] double expected(const RoundClock& clock, std::int64_t round) const;
};

// `values` has one per round of the clock, NaN where missing. The autocorrelation is measured `lag` rounds apart and
// given per round, for series that hold each value for several.
ProcessFit fit_process(std::span<const double> values, const RoundClock& clock, std::size_t lag = 1);

}  // namespace brpsim
