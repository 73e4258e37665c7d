#pragma once

#include <vector>

#include "engine/core/error.hpp"

namespace brpsim {

using Matrix = std::vector<std::vector<double>>;

// correlation[g][h] is that between a BRP of group g and another BRP of group h, so the diagonal is the correlation
// within a group. Returns each group's loadings on independent common shocks, one shock per group. They are a
// Cholesky factor, so a group added at the end changes no earlier group's errors.
Matrix factor_loadings(const Matrix& correlation, const Location& where);

}  // namespace brpsim
