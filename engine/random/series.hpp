#pragma once

#include <cmath>
#include <limits>
#include <memory>

#include "engine/random/noise.hpp"
#include "engine/simd/views.hpp"
#include "engine/time/clock.hpp"
#include "engine/time/time_series.hpp"

namespace brpsim {

// Replays recorded series in random blocks of rounds. All series of a replication take the same blocks, so that what
// happened together stays together.
struct Resampling {
  StreamKey key{};
  std::int64_t block_rounds = 1;
  std::int64_t blocks = std::numeric_limits<std::int64_t>::max();

  [[nodiscard]] std::int64_t recorded_round(std::int64_t round, std::uint32_t replication) const {
    // The finaliser of SplitMix64 (Steele, Lea and Flood, 2014).
    std::uint64_t bits =
        (std::uint64_t{key[0]} << 32U | key[1]) +
        0x9E3779B97F4A7C15ULL * (static_cast<std::uint64_t>(round / block_rounds) << 24U ^ replication);
    bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9ULL;
    bits = (bits ^ bits >> 27U) * 0x94D049BB133111EBULL;
    return static_cast<std::int64_t>((bits ^ bits >> 31U) % static_cast<std::uint64_t>(blocks)) * block_rounds +
           round % block_rounds;
  }
};

// A value per round: recorded, or drawn from a process. A constant is a process without spread.
struct Series {
  Process process;
  std::vector<double> daily_shape;  // added to the process, in equal parts of the local day
  std::shared_ptr<const GridValues> recorded;
  std::shared_ptr<const Resampling> resampling = {};  // only for a recorded series

  [[nodiscard]] std::int64_t recorded_round(std::int64_t round, std::uint32_t replication) const {
    return resampling ? resampling->recorded_round(round, replication) : round;
  }

  // Without the noise. A recorded series is known ahead, and starts over when it runs out.
  [[nodiscard]] double expected(std::int64_t round, const RoundClock& clock) const {
    if (recorded) return recorded->values[round % std::ssize(recorded->values)];
    if (daily_shape.empty()) return process.mean;
    return process.mean + daily_shape[clock.part_of_day(round, daily_shape.size())];
  }
};

// A series' value in every lane, round by round.
class SeriesSource {
 public:
  SeriesSource(const Batch& batch, std::string_view name, const Series& series)
      : series_(&series),
        noise_(batch, name, 1, series.process),
        values_(batch.width(), series.process.mean),
        replications_(batch.replications) {}

  // Call once for each round, in order.
  void advance(std::int64_t round, const RoundClock& clock) {
    if (series_->resampling) {
      for (std::size_t lane = 0; lane < values_.size(); ++lane) values_[lane] = expected_in(lane, round, clock);
    } else if (series_->recorded) {
      std::ranges::fill(values_, series_->expected(round, clock));
    } else if (const double sd = series_->process.sd; sd > 0 || !series_->daily_shape.empty()) {
      const double mean = series_->expected(round, clock);
      const float* noise = noise_.next(round);
      for (std::size_t lane = 0; lane < values_.size(); ++lane) values_[lane] = mean + sd * noise[lane];
    }
  }

  // Mixes the round's noise with that of another process, which has advanced already. The spread stays.
  void correlate_with(const SeriesSource& other, double correlation, std::int64_t round, const RoundClock& clock) {
    const double mean = series_->expected(round, clock);
    const double others_mean = other.series_->expected(round, clock);
    const double own = std::sqrt(1 - correlation * correlation);
    const double shared = correlation * series_->process.sd / other.series_->process.sd;
    for (std::size_t lane = 0; lane < values_.size(); ++lane)
      values_[lane] = mean + own * (values_[lane] - mean) + shared * (other[lane] - others_mean);
  }

  // The value of the round after which a state was saved, once that state is restored.
  double recall(std::int64_t round, const RoundClock& clock, std::size_t lane) {
    return expected_in(lane, round, clock) + series_->process.sd * noise_.recall(round)[lane];
  }

  double operator[](std::size_t lane) const { return values_[lane]; }
  void exchange(const StateExchange& state) { noise_.exchange(state); }

 private:
  [[nodiscard]] double expected_in(std::size_t lane, std::int64_t round, const RoundClock& clock) const {
    return series_->expected(series_->recorded_round(round, replications_[lane]), clock);
  }

  const Series* series_;
  Noise noise_;
  std::vector<double> values_;
  std::vector<std::uint32_t> replications_;
};

}  // namespace brpsim
