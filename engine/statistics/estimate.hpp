#pragma once

#include <span>
#include <vector>

namespace brpsim {

// A mean with its confidence interval. With one observation there is no interval, and both ends are NaN.
struct Estimate {
  double mean = 0;
  double low = 0;
  double high = 0;

  [[nodiscard]] double half_width() const { return (high - low) / 2; }
  [[nodiscard]] bool excludes_zero() const { return low > 0 || high < 0; }
};

double mean_of(std::span<const double> values);
// The sample standard deviation, over n - 1.
double sd_of(std::span<const double> values);

// Student's t interval from independent observations.
Estimate estimate_mean(std::span<const double> values, double confidence = 0.95);
// Of values[i] - baseline[i], over the pairs that both have.
Estimate estimate_difference(std::span<const double> values, std::span<const double> baseline,
                             double confidence = 0.95);

}  // namespace brpsim
