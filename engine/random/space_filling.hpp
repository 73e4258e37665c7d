// Points that spread evenly over the unit cube, as [point][dimension].
#pragma once

#include <cstdint>
#include <vector>

namespace brpsim {

using UnitPoints = std::vector<std::vector<double>>;

// Each dimension has one point in each of `count` equal parts.
UnitPoints latin_hypercube(std::size_t count, std::size_t dimensions, std::uint64_t seed);

// Sobol's sequence from its second point, the centre, on. More points keep the earlier ones.
UnitPoints sobol_points(std::size_t count, std::size_t dimensions);

}  // namespace brpsim
