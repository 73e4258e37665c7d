#include "engine/random/swings.hpp"

#include <algorithm>

namespace brpsim {

Swings::Swings(const Batch& batch, std::string_view name, std::size_t members, const Process& process,
               std::size_t steps)
    : noise_(batch, name, process.sd > 0 && steps > 1 ? members : 0, process),
      sd_(process.sd),
      cells_(Cells{members, batch.width()}.padded()),
      steps_(steps) {
  if (process.sd == 0 || steps == 1) return;
  values_.resize(steps * cells_);
  sums_.resize(cells_);
}

void Swings::advance(std::int64_t round) {
  std::ranges::fill(sums_, 0);
  for (std::size_t step = 0; step < steps_; ++step) {
    const float* noise = noise_.next(round * static_cast<std::int64_t>(steps_) + static_cast<std::int64_t>(step));
    double* values = values_.data() + step * cells_;
    for (std::size_t cell = 0; cell < cells_; ++cell) sums_[cell] += values[cell] = sd_ * noise[cell];
  }
  const double per_step = 1 / static_cast<double>(steps_);
  for (std::size_t step = 0; step < steps_; ++step) {
    double* values = values_.data() + step * cells_;
    for (std::size_t cell = 0; cell < cells_; ++cell) values[cell] -= sums_[cell] * per_step;
  }
}

}  // namespace brpsim
