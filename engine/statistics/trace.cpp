#include "engine/statistics/trace.hpp"

#include <algorithm>

#include "engine/simd/arrays.hpp"

namespace brpsim {

Trace::Trace(std::size_t readings, std::size_t snapshots, std::size_t width, std::vector<std::size_t> peaks)
    : readings_(readings), snapshots_(snapshots), width_(width), peaks_(std::move(peaks)) {}

bool Trace::is_peak(std::size_t reading) const { return std::ranges::binary_search(peaks_, reading); }

bool Trace::add(const double* readings) {
  const std::int64_t within_block = block_length_ - 1;  // lengths are powers of two
  if ((rounds_ & within_block) == 0) {
    if (rounds_ == most_blocks * block_length_) merge_neighbours();
    values_.resize(values_.size() + block_size());
  }
  double* block = values_.data() + values_.size() - block_size();
  std::size_t done = 0;
  for (const std::size_t peak : peaks_) {
    accumulate(block + done, readings + done, peak * width_ - done);
    for (done = peak * width_; done < (peak + 1) * width_; ++done) block[done] = std::max(block[done], readings[done]);
  }
  accumulate(block + done, readings + done, readings_ * width_ - done);
  return (++rounds_ & (block_length_ - 1)) == 0;
}

std::span<double> Trace::snapshot() { return std::span(values_).last(snapshots_ * width_); }

void Trace::merge_neighbours() {
  for (std::size_t block = 0; block < most_blocks / 2; ++block) {
    const double* earlier = values_.data() + 2 * block * block_size();
    const double* later = earlier + block_size();
    for (std::size_t i = 0; i < block_size(); ++i) {
      const double merged = is_peak(i / width_) ? std::max(earlier[i], later[i]) : earlier[i] + later[i];
      values_[block * block_size() + i] = i < readings_ * width_ ? merged : later[i];
    }
  }
  values_.resize(values_.size() / 2);
  block_length_ *= 2;
}

std::int64_t Trace::rounds_in(std::size_t block) const {
  return std::min(block_length_, rounds_ - static_cast<std::int64_t>(block) * block_length_);
}

double Trace::block_mean(std::size_t block, std::size_t reading, std::size_t lane) const {
  return at(block, reading, lane) / static_cast<double>(is_peak(reading) ? 1 : rounds_in(block));
}

double Trace::block_snapshot(std::size_t block, std::size_t value, std::size_t lane) const {
  return at(block, readings_ + value, lane);
}

double Trace::mean(std::size_t reading, std::size_t lane) const {
  double sum = 0;
  double highest = 0;
  for (std::size_t block = 0; block < blocks(); ++block) {
    sum += at(block, reading, lane);
    highest = std::max(highest, at(block, reading, lane));
  }
  return is_peak(reading) ? highest : sum / static_cast<double>(rounds_);
}

void Trace::exchange(const StateExchange& state) {
  state.value("rounds", rounds_);
  state.value("block_length", block_length_);
  values_.resize(blocks() * block_size());
  state.cells("blocks", values_, {values_.size() / width_, width_});
}

}  // namespace brpsim
