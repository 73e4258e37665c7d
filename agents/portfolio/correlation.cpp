#include "agents/portfolio/correlation.hpp"

#include <fmt/format.h>

#include <armadillo>

namespace brpsim {

Matrix factor_loadings(const Matrix& correlation, const Location& where) {
  const std::size_t groups = correlation.size();
  arma::mat matrix(groups, groups);
  for (std::size_t g = 0; g < groups; ++g) matrix.row(g) = arma::rowvec(correlation[g]);
  if (!matrix.is_symmetric()) {
    throw InputError(where, "the correlation matrix is not symmetric", "give each pair the same value both ways");
  }
  // The ridge lets a singular matrix through, such as one of equal correlations.
  constexpr double ridge = 1e-12;
  arma::mat lower;
  if (!arma::chol(lower, arma::mat(matrix + ridge * arma::eye(groups, groups)), "lower")) {
    throw InputError(
        where,
        fmt::format("common shocks cannot give these correlations: the matrix has the negative eigenvalue {:.3g}",
                    arma::eig_sym(matrix).min()),
        "weaken the correlations between groups, or raise the diagonal (1 for a group of one BRP)");
  }
  // LAPACK's last digits depend on the processor. Rounding them away keeps them out of the results.
  constexpr double grid = 1 << 20;
  const arma::mat rounded = arma::round(lower.clean(1e-5) * grid) / grid;
  Matrix loadings(groups);
  for (std::size_t g = 0; g < groups; ++g) loadings[g] = arma::conv_to<std::vector<double>>::from(rounded.row(g));
  return loadings;
}

}  // namespace brpsim
