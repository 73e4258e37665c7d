#include "tools/history/assessment/record_figures.hpp"

#include <algorithm>
#include <cmath>

#include "engine/statistics/estimate.hpp"
#include "engine/statistics/sample.hpp"

namespace brpsim {

bool RecordFigure::is_matched_by(double other) const {
  const double miss = std::abs(other - value);
  if (kind == Kind::correlation) return miss <= 0.1;
  return name == "imbalance_sd" ? miss <= 0.1 * value : miss <= std::max(0.25 * std::abs(value), 1.0);
}

std::vector<RecordFigure> figures_of(std::span<const double> imbalance_mw, std::span<const double> spread,
                                     Duration period) {
  using enum RecordFigure::Kind;
  const std::size_t hour = std::max<std::int64_t>(std::chrono::hours(1) / period, 1);
  return {{"imbalance_sd", "imbalance, standard deviation", imbalance, sd_of(imbalance_mw)},
          {"autocorrelation_period", "its autocorrelation at one period", correlation, autocorrelation(imbalance_mw)},
          {"autocorrelation_hour", "its autocorrelation at one hour", correlation, autocorrelation(imbalance_mw, hour)},
          {"imbalance_p1", "imbalance, 1st percentile", imbalance, quantile_of(imbalance_mw, 0.01)},
          {"imbalance_p99", "imbalance, 99th percentile", imbalance, quantile_of(imbalance_mw, 0.99)},
          {"spread_p1", "price less day-ahead, 1st percentile", price, quantile_of(spread, 0.01)},
          {"spread_p99", "price less day-ahead, 99th percentile", price, quantile_of(spread, 0.99)}};
}

}  // namespace brpsim
