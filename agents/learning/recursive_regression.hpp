#pragma once

#include <array>

#include "engine/state/state.hpp"

namespace brpsim {

// The half of recursive least squares that depends only on the features, so that all who see the same features can
// share it. Each then updates its own coefficients: coefficients += gain * (target - prediction).
class RecursiveRegression {
 public:
  static constexpr std::size_t size = 6;  // a constant and five inputs
  using Inputs = std::array<double, size - 1>;
  using Vector = std::array<double, size>;

  explicit RecursiveRegression(double forgetting);

  // 1, then each input in standard deviations from its running mean, limited so that a spike cannot take over.
  const Vector& features(const Inputs& inputs);
  // Takes in the latest features.
  Vector gain(double step);

  void exchange(const StateExchange& state);

 private:
  double forgetting_;
  Inputs inputs_{};
  Inputs means_{};
  Inputs variances_{};
  Vector features_{};
  std::array<double, size * size> covariance_{};
};

}  // namespace brpsim
