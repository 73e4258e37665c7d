// How a population is laid out in memory. A batch runs several replications side by side, one per lane. A cell is
// one member in one lane, at index member * width + lane. A batch is one lane wide, so that vectors run across
// members, or a power of two of at least a tile, so that they run across replications.
#pragma once

#include <algorithm>
#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace brpsim {

// Cell arrays are padded to whole tiles, and no vector over them is wider than one.
inline constexpr std::size_t tile_size = 8;
// Random streams own their arrays, and pad them for the widest vectors.
inline constexpr std::size_t wide_tile_size = 16;

template <class T>
using Array = std::vector<T, boost::alignment::aligned_allocator<T, 64>>;

struct Batch {
  std::uint64_t seed = 0;
  std::vector<std::uint32_t> replications;  // one per lane; spare lanes repeat the last
  std::size_t used = 0;                     // lanes that are not spare

  Batch(std::uint64_t scenario_seed, std::vector<std::uint32_t> wanted);
  [[nodiscard]] std::size_t width() const { return replications.size(); }
};

struct Cells {
  std::size_t members = 0;
  std::size_t width = 1;

  [[nodiscard]] std::size_t size() const { return members * width; }
  [[nodiscard]] std::size_t padded() const { return (size() + tile_size - 1) / tile_size * tile_size; }
  [[nodiscard]] std::size_t at(std::size_t member, std::size_t lane) const { return member * width + lane; }
  [[nodiscard]] std::size_t lane(std::size_t cell) const { return cell & (width - 1); }

  template <class T>
  [[nodiscard]] Array<T> array(T initial = {}) const {
    return Array<T>(padded(), initial);
  }
};

// One value per lane, held so that a vector can be loaded for any cell.
template <class T>
class LaneValues {
 public:
  explicit LaneValues(std::size_t width) : values_(std::max(width, tile_size)), single_(width == 1) {}

  void set(std::size_t lane, T value) {
    if (single_) {
      std::fill_n(values_.begin(), tile_size, value);
    } else {
      values_[lane] = value;
    }
  }
  [[nodiscard]] T operator[](std::size_t lane) const { return values_[lane]; }

  // Adding a cell's index gives the address of its lane's value.
  struct ByCell {
    const T* values;
    std::size_t mask;
    const T* operator+(std::size_t cell) const { return values + (cell & mask); }
  };
  [[nodiscard]] ByCell by_cell() const { return {values_.data(), values_.size() - 1}; }

 private:
  Array<T> values_;
  bool single_;
};

// Several floats per cell. A tile's columns lie together, so that a learner's update touches few cache lines.
class CellTable {
 public:
  CellTable() = default;
  CellTable(Cells cells, std::size_t columns, float initial = 0)
      : values_(cells.padded() * columns, initial), columns_(columns) {}

  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] float* at(std::size_t cell, std::size_t column = 0) { return values_.data() + offset(cell, column); }
  [[nodiscard]] const float* at(std::size_t cell, std::size_t column = 0) const {
    return values_.data() + offset(cell, column);
  }

  // Reads or writes one column per cell, each cell its own.
  void gather(const std::int32_t* columns, float* to) const;
  void scatter(const std::int32_t* columns, const float* from);

 private:
  [[nodiscard]] std::size_t offset(std::size_t cell, std::size_t column) const {
    return (cell / tile_size * columns_ + column) * tile_size + cell % tile_size;
  }

  Array<float> values_;
  std::size_t columns_ = 0;
};

}  // namespace brpsim
