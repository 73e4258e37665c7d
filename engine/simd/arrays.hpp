// Operations on whole cell arrays, on the best instruction set that the processor has.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "engine/simd/cells.hpp"

namespace brpsim {

// Sums over the members, one total per lane. The order of additions does not depend on the batch's width.
void sum_members(const double* values, Cells cells, double* totals);
// The same for their absolute values, and for their products with `factors`.
void sum_sizes(const double* values, Cells cells, double* totals);
void sum_products(const double* values, const float* factors, Cells cells, double* totals);

// The least and the greatest of at least one value.
std::pair<double, double> extremes_of(const double* values, std::size_t count);

// to[i] += values[i]
void accumulate_many(double* to, const double* values, std::size_t count);
inline void accumulate(double* to, const double* values, std::size_t count) {
  if (count != 1) return accumulate_many(to, values, count);
  *to += *values;
}

// to[i] = keep * to[i] + weight * values[i], over whole tiles.
void blend(float* to, float keep, const float* values, float weight, std::size_t count);

// to[cell] = keep * to[cell] + weight * values[the cell's lane], over whole tiles.
void blend(float* to, float keep, const LaneValues<float>& values, float weight, std::size_t count);

// The instruction sets that this build and processor can run, best first, and the one in use.
std::vector<std::string> instruction_sets();
std::string instruction_set();
// Applies to everything created afterwards. Call it while no simulation runs.
void use_instruction_set(const std::string& name);

}  // namespace brpsim
