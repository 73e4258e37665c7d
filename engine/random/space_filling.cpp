#include "engine/random/space_filling.hpp"

#include <algorithm>
#include <boost/random/sobol.hpp>
#include <cmath>
#include <numeric>

#include "engine/random/stream.hpp"

namespace brpsim {

UnitPoints latin_hypercube(std::size_t count, std::size_t dimensions, std::uint64_t seed) {
  UnitPoints points(count, std::vector<double>(dimensions));
  RandomStream uniforms(Batch(seed, {0}), "latin hypercube", count, Distribution::uniform());
  for (std::size_t d = 0; d < dimensions; ++d) {
    std::vector<std::size_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    const float* keys = uniforms.draws(2 * static_cast<std::int64_t>(d));
    std::ranges::stable_sort(order, {}, [&](std::size_t point) { return keys[point]; });
    const float* within = uniforms.draws(2 * static_cast<std::int64_t>(d) + 1);
    for (std::size_t part = 0; part < count; ++part)
      points[order[part]][d] = (static_cast<double>(part) + within[part]) / static_cast<double>(count);
  }
  return points;
}

UnitPoints sobol_points(std::size_t count, std::size_t dimensions) {
  UnitPoints points(count, std::vector<double>(dimensions));
  boost::random::sobol sequence(dimensions);
  for (std::vector<double>& point : points) {
    for (double& coordinate : point) coordinate = std::ldexp(static_cast<double>(sequence()), -64);
  }
  return points;
}

}  // namespace brpsim
