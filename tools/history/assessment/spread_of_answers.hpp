// One answer and its range, from the settings that reproduce the record.
#pragma once

#include "tools/history/assessment/trial.hpp"

namespace brpsim {

struct Change {
  double frozen = 0;
  double central = 0;  // the mean over the middle half of the settings
  // 95% of the answers lie between these, once each setting's is blurred by its sampling error.
  double low = 0;
  double high = 0;

  [[nodiscard]] bool is_clear() const { return low > 0 || high < 0; }
  [[nodiscard]] Change times(double factor) const;
  [[nodiscard]] Estimate adapted() const { return {central, low, high}; }
};

// The mean of these normal distributions, and the range that holds 95% of their mixture.
Estimate mixture_of(const std::vector<double>& means, const std::vector<double>& standard_errors);

Change change_of(const std::vector<Trial>& trials, std::size_t regime, std::size_t metric);
// Percentiles have no sampling error of their own here.
Change change_of_figure(const std::vector<Trial>& trials, std::size_t regime, std::size_t figure);

inline constexpr std::size_t fewest_to_rank_unknowns = 10;

struct Driver {
  std::optional<Unknown> unknown;  // nothing if sampling error outweighs them all, or there are too few settings
  double share = 0;                // of the answers' variance
};
Driver driver_of(const std::vector<Trial>& trials, std::size_t regime, std::size_t metric);

}  // namespace brpsim
