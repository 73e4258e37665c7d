// Statistics of samples in which NaN marks a gap.
#pragma once

#include <span>
#include <vector>

namespace brpsim {

std::vector<double> without_gaps(std::span<const double> values);

// Linear between the order statistics.
double quantile_of(std::span<const double> values, double probability);

// Pearson's, over the places where both have a value.
double correlation_of(std::span<const double> first, std::span<const double> second);
double autocorrelation(std::span<const double> values, std::size_t lag = 1);

}  // namespace brpsim
