// Results along the swept values, and how much each swept key matters.
#pragma once

#include "tools/analysis/comparison.hpp"

namespace brpsim {

// The mean over all points at which a key has one value, or one band of values if it has many.
struct SweepLevel {
  std::string label;
  double value = 0;  // NaN if the values are not numbers
  Estimate estimate;
};

struct KeyEffect {
  std::string key;
  // Of the variance between the sweep's points, the share that this key explains on its own, less what chance would.
  // NaN if it only ever moves together with another key.
  double importance = 0;
  std::vector<SweepLevel> levels;
};

struct Sensitivity {
  std::string series;  // a design, with its learner if they are compared
  std::string metric;
  std::string unit;
  std::vector<KeyEffect> effects;  // in the sweep's order
};

std::vector<Sensitivity> sensitivities(const Comparison& comparison, const std::string& metric);

}  // namespace brpsim
