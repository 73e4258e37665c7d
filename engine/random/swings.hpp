#pragma once

#include "engine/random/noise.hpp"

namespace brpsim {

// Movement from step to step that adds up to nothing over each round: a process, less its mean over the round. So the
// rounds' own values are the same with it as without.
class Swings {
 public:
  Swings(const Batch& batch, std::string_view name, std::size_t members, const Process& process, std::size_t steps);

  [[nodiscard]] bool any() const { return !values_.empty(); }
  void advance(std::int64_t round);
  // Per cell, in the process's unit.
  [[nodiscard]] const double* at(std::size_t step) const { return values_.data() + step * cells_; }

  void exchange(const StateExchange& state) { noise_.exchange(state); }

 private:
  Noise noise_;
  double sd_;
  std::size_t cells_;
  std::size_t steps_;
  Array<double> values_;
  Array<double> sums_;
};

}  // namespace brpsim
