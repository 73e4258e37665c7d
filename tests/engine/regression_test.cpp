#include "engine/statistics/regression.hpp"

#include <catch2/catch.hpp>
#include <cmath>

namespace brpsim {

TEST_CASE("least squares finds the line through four points, and passes over a repeated column") {
  ColumnSpace space;
  space.add({1, 1, 1, 1});
  space.add({2, 2, 2, 2});
  space.add({1, 2, 3, 4});
  // By hand: the slope is 7 / 5, and the line passes through (2.5, 7).
  const std::vector<double> values{6, 5, 7, 10};
  const std::vector<double> weights = space.weights(values);
  CHECK(weights[0] == Approx(3.5));
  CHECK(weights[1] == 0);
  CHECK(weights[2] == Approx(1.4));
  CHECK(space.at(space.coordinates(values))[3] == Approx(9.1));
  CHECK(slope_of(std::vector<double>{1, 2, 3, 4, 9}, std::vector<double>{6, 5, 7, 10, std::nan("")}) == Approx(1.4));
}

}  // namespace brpsim
