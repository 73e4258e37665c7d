// Least squares by modified Gram-Schmidt. Its sums have a fixed order, so unlike a BLAS it gives the same bits
// anywhere.
#pragma once

#include <span>
#include <vector>

namespace brpsim {

double dot(std::span<const double> first, std::span<const double> second);
// to += factor * from
void add_scaled(std::span<double> to, double factor, std::span<const double> from);

// Of y on x and a constant, over the places where neither is NaN. 0 if x does not vary.
double slope_of(std::span<const double> x, std::span<const double> y);

// The space that some columns span. One that adds nothing to those before it is passed over.
class ColumnSpace {
 public:
  void add(std::vector<double> column);

  // Along orthonormal axes, so that distances between coordinates are distances between the projections.
  [[nodiscard]] std::vector<double> coordinates(std::span<const double> values) const;
  [[nodiscard]] std::vector<double> at(std::span<const double> coordinates) const;
  // The weights of the columns that come nearest to the values. One that was passed over gets 0.
  [[nodiscard]] std::vector<double> weights(std::span<const double> values) const;

 private:
  struct Axis {
    std::size_t column;
    std::vector<double> direction;
    std::vector<double> parts;  // of its column, along the axes up to and including this one
  };

  std::vector<Axis> axes_;
  std::size_t columns_ = 0;
};

}  // namespace brpsim
