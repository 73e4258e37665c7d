// Arrays that say what they are indexed by, so that one cannot be passed for another. Debug builds check each index.
#pragma once

#include <cassert>
#include <span>
#include <vector>

#include "engine/simd/cells.hpp"

namespace brpsim {

template <class T, class Index>
class View : public std::span<T> {
 public:
  View() = default;
  View(T* first, std::size_t count) : std::span<T>(first, count) {}
  template <class Allocator>
  View(std::vector<std::remove_const_t<T>, Allocator>& values) : std::span<T>(values) {}
  template <class Allocator>
  View(const std::vector<std::remove_const_t<T>, Allocator>& values) : std::span<T>(values) {}

  operator View<const T, Index>() const { return {this->data(), this->size()}; }
  T& operator[](std::size_t index) const {
    assert(index < this->size());
    return this->data()[index];
  }
};

template <class T>
using ByLane = View<T, struct LaneIndex>;
template <class T>
using ByCell = View<T, struct CellIndex>;

// For a step that touches only its own lane of each array. Told that, and given whole tiles, the compiler uses vectors.
template <class Step>
[[gnu::always_inline]] inline void for_each_lane(std::size_t lanes, Step step) {
  if (lanes == 1) return step(0);
  for (std::size_t first = 0; first < lanes; first += tile_size) {
#ifndef __clang__
#pragma GCC ivdep
#endif
    for (std::size_t i = 0; i < tile_size; ++i) step(first + i);
  }
}

// Rows of one value per lane, such as a round's steps or its metrics.
class LaneTable {
 public:
  LaneTable() = default;
  LaneTable(std::size_t rows, std::size_t lanes) : values_(rows * lanes), lanes_(lanes) {}

  ByLane<double> operator[](std::size_t row) { return {&values_[row * lanes_], lanes_}; }
  ByLane<const double> operator[](std::size_t row) const { return {&values_[row * lanes_], lanes_}; }
  [[nodiscard]] bool empty() const { return values_.empty(); }
  // As [row][lane]; null if there are no rows.
  [[nodiscard]] const double* data() const { return empty() ? nullptr : values_.data(); }
  void set_to_zero() { std::fill(values_.begin(), values_.end(), 0); }

 private:
  std::vector<double> values_;
  std::size_t lanes_ = 0;
};

}  // namespace brpsim
