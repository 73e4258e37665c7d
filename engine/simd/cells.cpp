#include "engine/simd/cells.hpp"

#include <bit>
#include <stdexcept>

namespace brpsim {

Batch::Batch(std::uint64_t scenario_seed, std::vector<std::uint32_t> wanted)
    : seed(scenario_seed), replications(std::move(wanted)), used(replications.size()) {
  if (used == 0) throw std::logic_error("a batch needs a replication");
  if (used > 1) replications.resize(std::max(tile_size, std::bit_ceil(used)), replications.back());
}

// Plain loads and stores: on current processors they beat both vector gathers and blending every column.
void CellTable::gather(const std::int32_t* columns, float* to) const {
  const std::size_t stride = columns_ * tile_size;
  const float* const end = values_.data() + values_.size();
  for (const float* tile = values_.data(); tile != end; tile += stride, columns += tile_size, to += tile_size) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < tile_size; ++i) to[i] = tile[columns[i] * tile_size + i];
  }
}

void CellTable::scatter(const std::int32_t* columns, const float* from) {
  const std::size_t stride = columns_ * tile_size;
  float* const end = values_.data() + values_.size();
  for (float* tile = values_.data(); tile != end; tile += stride, columns += tile_size, from += tile_size) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < tile_size; ++i) tile[columns[i] * tile_size + i] = from[i];
  }
}

}  // namespace brpsim
