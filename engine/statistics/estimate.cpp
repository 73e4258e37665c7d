#include "engine/statistics/estimate.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace brpsim {

double mean_of(std::span<const double> values) {
  if (values.empty()) return std::nan("");
  // Measured from the first value, so that equal values give exactly that value and an interval of zero width.
  double excess = 0;
  for (const double value : values) excess += value - values.front();
  return values.front() + excess / static_cast<double>(values.size());
}

double sd_of(std::span<const double> values) {
  if (values.size() < 2) return std::nan("");
  const double mean = mean_of(values);
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return std::sqrt(squares / static_cast<double>(values.size() - 1));
}

Estimate estimate_mean(std::span<const double> values, double confidence) {
  const double mean = mean_of(values);
  if (values.size() < 2) return {mean, std::nan(""), std::nan("")};
  const auto count = static_cast<double>(values.size());
  const double t = boost::math::quantile(boost::math::students_t(count - 1), (1 + confidence) / 2);
  const double half_width = t * sd_of(values) / std::sqrt(count);
  return {mean, mean - half_width, mean + half_width};
}

Estimate estimate_difference(std::span<const double> values, std::span<const double> baseline, double confidence) {
  std::vector<double> differences(std::min(values.size(), baseline.size()));
  for (std::size_t i = 0; i < differences.size(); ++i) differences[i] = values[i] - baseline[i];
  return estimate_mean(differences, confidence);
}

}  // namespace brpsim
