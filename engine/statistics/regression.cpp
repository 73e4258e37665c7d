#include "engine/statistics/regression.hpp"

#include <cmath>
#include <numeric>

namespace brpsim {

double dot(std::span<const double> first, std::span<const double> second) {
  return std::inner_product(first.begin(), first.end(), second.begin(), 0.0);
}

void add_scaled(std::span<double> to, double factor, std::span<const double> from) {
  for (std::size_t i = 0; i < to.size(); ++i) to[i] += factor * from[i];
}

double slope_of(std::span<const double> x, std::span<const double> y) {
  double count = 0, mean_x = 0, mean_y = 0, squares = 0, products = 0;
  for (std::size_t i = 0; i < std::min(x.size(), y.size()); ++i) {
    if (std::isnan(x[i] + y[i])) continue;
    const double from_mean = x[i] - mean_x;
    mean_x += from_mean / ++count;
    mean_y += (y[i] - mean_y) / count;
    squares += from_mean * (x[i] - mean_x);
    products += from_mean * (y[i] - mean_y);
  }
  return squares > 0 ? products / squares : 0;
}

void ColumnSpace::add(std::vector<double> column) {
  const double length = std::sqrt(dot(column, column));
  std::vector<double> parts;
  for (const Axis& axis : axes_) add_scaled(column, -parts.emplace_back(dot(axis.direction, column)), axis.direction);
  const double left = parts.emplace_back(std::sqrt(dot(column, column)));
  ++columns_;
  if (!(left > 1e-7 * length)) return;
  for (double& value : column) value /= left;
  axes_.push_back({.column = columns_ - 1, .direction = std::move(column), .parts = std::move(parts)});
}

std::vector<double> ColumnSpace::coordinates(std::span<const double> values) const {
  std::vector<double> found;
  found.reserve(axes_.size());
  for (const Axis& axis : axes_) found.push_back(dot(axis.direction, values));
  return found;
}

std::vector<double> ColumnSpace::at(std::span<const double> coordinates) const {
  std::vector<double> values(axes_.empty() ? 0 : axes_.front().direction.size());
  for (std::size_t k = 0; k < axes_.size(); ++k) add_scaled(values, coordinates[k], axes_[k].direction);
  return values;
}

std::vector<double> ColumnSpace::weights(std::span<const double> values) const {
  std::vector<double> left = coordinates(values);
  std::vector<double> found(columns_);
  for (std::size_t k = axes_.size(); k-- > 0;) {
    const Axis& axis = axes_[k];
    found[axis.column] = left[k] / axis.parts[k];
    add_scaled(std::span(left).first(k), -found[axis.column], axis.parts);
  }
  return found;
}

}  // namespace brpsim
