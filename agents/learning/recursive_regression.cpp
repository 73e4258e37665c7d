#include "agents/learning/recursive_regression.hpp"

#include <armadillo>

namespace brpsim {
namespace {

constexpr std::size_t size = RecursiveRegression::size;
// The constant is unknown at first. The other coefficients are held near 0 until there is evidence.
constexpr double constant_variance = 1e4;
constexpr double slope_variance = 0.01;

}  // namespace

RecursiveRegression::RecursiveRegression(double forgetting) : forgetting_(forgetting) {
  for (std::size_t i = 0; i < size; ++i) covariance_[i * size + i] = i == 0 ? constant_variance : slope_variance;
}

const RecursiveRegression::Vector& RecursiveRegression::features(const Inputs& inputs) {
  constexpr double limit = 4;
  inputs_ = inputs;
  features_[0] = 1;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const double sd = std::sqrt(variances_[i]);
    features_[i + 1] = sd > 1e-9 ? std::clamp((inputs[i] - means_[i]) / sd, -limit, limit) : 0;
  }
  return features_;
}

RecursiveRegression::Vector RecursiveRegression::gain(double step) {
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    const double excess = inputs_[i] - means_[i];
    means_[i] += step * excess;
    variances_[i] = (1 - step) * (variances_[i] + step * excess * excess);
  }

  // Column by column, because a matrix product would go to BLAS, whose last digits depend on the processor.
  Vector result{};
  arma::vec gains(result.data(), size, false, true);
  arma::mat covariance(covariance_.data(), size, size, false, true);
  const arma::vec x(features_.data(), size, false, true);
  arma::vec::fixed<size> spread(arma::fill::zeros);
  for (std::size_t j = 0; j < size; ++j) spread += covariance.unsafe_col(j) * x[j];
  const double scale = 1 / (forgetting_ + arma::dot(x, spread));
  gains = spread * scale;
  for (std::size_t j = 0; j < size; ++j) {
    arma::vec column = covariance.unsafe_col(j);
    column = (column - (spread * spread[j]) * scale) * (1 / forgetting_);
  }
  // Forgetting would blow up the variance of a coefficient whose feature never moves.
  for (std::size_t j = 1; j < size; ++j) {
    if (covariance.at(j, j) <= 2 * slope_variance) continue;
    covariance.row(j) *= 0.75;
    covariance.col(j) *= 0.75;
  }
  return result;
}

void RecursiveRegression::exchange(const StateExchange& state) {
  state.array("input_means", means_);
  state.array("input_variances", variances_);
  state.array("covariance", covariance_);
}

}  // namespace brpsim
