#pragma once

#include "scenarios/src/model/model.hpp"

namespace brpsim {

// A series' value in every lane, round by round.
class SeriesSource {
 public:
  SeriesSource(const Batch& batch, std::string_view name, const Series& series)
      : series_(&series), noise_(batch, name, 1, series.process), values_(batch.width(), series.process.mean) {}

  void advance(std::int64_t round, const RoundClock& clock) {
    if (const auto& recorded = series_->recorded) {
      std::ranges::fill(values_, recorded->values[round % std::ssize(recorded->values)]);
    } else if (const Process& process = series_->process; process.sd > 0 || !series_->daily_shape.empty()) {
      const double mean = expected(round, clock);
      const float* noise = noise_.next(round);
      for (std::size_t lane = 0; lane < values_.size(); ++lane) values_[lane] = mean + process.sd * noise[lane];
    }
  }

  // Without the noise; a recorded series is known ahead.
  [[nodiscard]] double expected(std::int64_t round, const RoundClock& clock) const {
    if (const auto& recorded = series_->recorded) return recorded->values[round % std::ssize(recorded->values)];
    const std::vector<double>& shape = series_->daily_shape;
    if (shape.empty()) return series_->process.mean;
    return series_->process.mean + shape[clock.part_of_day(round, shape.size())];
  }

  [[nodiscard]] const double* values() const { return values_.data(); }
  double operator[](std::size_t lane) const { return values_[lane]; }
  void exchange(const StateExchange& state) { noise_.exchange(state); }

 private:
  const Series* series_;
  Noise noise_;
  std::vector<double> values_;
};

}  // namespace brpsim
