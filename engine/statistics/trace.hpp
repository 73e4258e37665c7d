#pragma once

#include <span>

#include "engine/state/state.hpp"

namespace brpsim {

// The history of a run in bounded memory: sums of readings over blocks of rounds, with a snapshot at each block's
// end. When the blocks run out, neighbours merge and the length doubles. The blocks depend only on the rounds added
// so far, so a run that is stopped and continued has the same trace as an unbroken one.
class Trace {
 public:
  static constexpr std::int64_t shortest_block = 16;
  static constexpr std::int64_t most_blocks = 64;

  // Of the readings listed in `peaks`, which are never negative, the highest value stands for the sum and the mean.
  Trace(std::size_t readings, std::size_t snapshots, std::size_t width, std::vector<std::size_t> peaks = {});

  // Adds one round, given as [reading][lane]. True if that ends a block, whose snapshot is then due.
  bool add(const double* readings);
  // The latest block's snapshot, as [value][lane].
  [[nodiscard]] std::span<double> snapshot();

  [[nodiscard]] std::int64_t rounds() const { return rounds_; }
  [[nodiscard]] std::size_t blocks() const { return (rounds_ + block_length_ - 1) / block_length_; }
  [[nodiscard]] std::int64_t rounds_in(std::size_t block) const;
  [[nodiscard]] double block_mean(std::size_t block, std::size_t reading, std::size_t lane = 0) const;
  [[nodiscard]] double block_snapshot(std::size_t block, std::size_t value, std::size_t lane = 0) const;
  [[nodiscard]] double mean(std::size_t reading, std::size_t lane = 0) const;

  void exchange(const StateExchange& state);

 private:
  [[nodiscard]] std::size_t block_size() const { return (readings_ + snapshots_) * width_; }
  [[nodiscard]] double at(std::size_t block, std::size_t row, std::size_t lane) const {
    return values_[block * block_size() + row * width_ + lane];
  }
  [[nodiscard]] bool is_peak(std::size_t reading) const;
  void merge_neighbours();

  std::size_t readings_;
  std::size_t snapshots_;
  std::size_t width_;
  std::vector<std::size_t> peaks_;
  std::int64_t rounds_ = 0;
  std::int64_t block_length_ = shortest_block;
  std::vector<double> values_;  // [block][reading, then snapshot][lane]
};

}  // namespace brpsim
