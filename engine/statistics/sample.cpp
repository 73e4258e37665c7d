#include "engine/statistics/sample.hpp"

#include <algorithm>
#include <cmath>

#include "engine/statistics/estimate.hpp"

namespace brpsim {

std::vector<double> without_gaps(std::span<const double> values) {
  std::vector<double> known(values.begin(), values.end());
  std::erase_if(known, [](double value) { return std::isnan(value); });
  return known;
}

double quantile_of(std::span<const double> values, double probability) {
  std::vector<double> known = without_gaps(values);
  if (known.empty()) return std::nan("");
  const double place = probability * static_cast<double>(known.size() - 1);
  const auto below = known.begin() + static_cast<std::ptrdiff_t>(place);
  std::nth_element(known.begin(), below, known.end());
  const double above = below + 1 == known.end() ? *below : *std::min_element(below + 1, known.end());
  return *below + (place - std::floor(place)) * (above - *below);
}

double correlation_of(std::span<const double> first, std::span<const double> second) {
  std::vector<double> a;
  std::vector<double> b;
  for (std::size_t i = 0; i < std::min(first.size(), second.size()); ++i) {
    if (std::isnan(first[i]) || std::isnan(second[i])) continue;
    a.push_back(first[i]);
    b.push_back(second[i]);
  }
  const double mean_a = mean_of(a);
  const double mean_b = mean_of(b);
  double products = 0;
  for (std::size_t i = 0; i < a.size(); ++i) products += (a[i] - mean_a) * (b[i] - mean_b);
  return products / (static_cast<double>(a.size()) - 1) / sd_of(a) / sd_of(b);
}

double autocorrelation(std::span<const double> values, std::size_t lag) {
  return correlation_of(values, values.subspan(std::min(lag, values.size())));
}

}  // namespace brpsim
