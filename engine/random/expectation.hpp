// The expectation of a standardised process, given a noisy reading of it.
#pragma once

#include "engine/random/noise.hpp"

namespace brpsim {

// The reading is weight * x + sqrt(1 - weight^2) * normal noise. For a normal x, the expectation is a line in the
// reading. For any other it is a curve, which Bayes' rule gives from a long sample of x.
class Expectation {
 public:
  // The expectation is to have `share` of the variance of x. `common_variance` is the part of x's shocks that is normal
  // and shared with others.
  Expectation(const Process& process, double common_variance, double share);

  [[nodiscard]] double weight() const { return weight_; }
  // Turns readings into expectations, scaled to variance 1.
  void apply(float* readings, std::size_t count) const;

 private:
  double weight_;
  std::vector<float> curve_;  // at even steps of the reading; empty for a line
  double slope_beyond_ = 0;
};

}  // namespace brpsim
