#pragma once

#include "engine/parameters/spec.hpp"

namespace brpsim {

// The points of a scenario's `sweep`: every combination of its grid, its zipped values and its sample.
class Sweep {
 public:
  static Spec declaration();

  // One point that changes nothing.
  Sweep() = default;
  // From settings that were checked against the declaration.
  Sweep(const Value& settings, std::uint64_t seed);

  [[nodiscard]] bool empty() const { return axes_.empty(); }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::vector<std::string> keys() const;
  // As YAML, in the order of the keys.
  [[nodiscard]] std::vector<std::string> values_at(std::size_t point) const;
  // "k=1.2,sd=0.01", fit for a case's name.
  [[nodiscard]] std::string label(std::size_t point) const;
  void apply(std::size_t point, Value& scenario) const;

 private:
  struct Axis {
    std::string key;
    std::vector<Value> values;
    std::size_t stride = 1;
    bool sampled = false;

    [[nodiscard]] std::size_t index_at(std::size_t point) const { return point / stride % values.size(); }
  };

  // These axes move together.
  void add_dimension(std::vector<Axis> axes, const Location& where);
  [[nodiscard]] std::string short_key(const Axis& axis) const;

  std::vector<Axis> axes_;
  std::size_t size_ = 1;
};

// {from, to, scale, whole}, and the value at a share of the way through one.
Spec range_declaration();
double value_in_range(const Value& range, double share);

}  // namespace brpsim
