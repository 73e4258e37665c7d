// Counter-based random numbers (Philox4x32-10). A draw is a pure function of the seed, the stream's name, the
// replication, the member and the draw's index, so nothing that runs before it or beside it can change it.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "engine/simd/cells.hpp"

namespace brpsim {

using StreamKey = std::array<std::uint32_t, 2>;

StreamKey stream_key(std::uint64_t seed, std::string_view name);

struct Distribution {
  enum class Kind { uniform, normal, student_t };

  Kind kind = Kind::uniform;
  double degrees_of_freedom = 0;

  // Strictly between 0 and 1.
  static Distribution uniform() { return {Kind::uniform, 0}; }
  static Distribution normal() { return {Kind::normal, 0}; }
  // Scaled to variance 1, so it needs more than 2 degrees of freedom.
  static Distribution student_t(double degrees) { return {Kind::student_t, degrees}; }
};

// The four words of Philox for the counter (block % 2^32, block / 2^32, member, replication) of every cell, word w
// at bits[w * count + cell]. `count` is whole wide tiles.
void philox_block(StreamKey key, std::uint64_t block, const std::uint32_t* members, const std::uint32_t* replications,
                  std::size_t count, std::uint32_t* bits);

class RandomStream {
 public:
  RandomStream(const Batch& batch, std::string_view name, std::size_t members, Distribution distribution);

  // The draw with this index for every cell. Valid until the next call.
  const float* draws(std::int64_t index) {
    const auto block = static_cast<std::uint64_t>(index) / draws_per_block;
    if (block - first_block_ >= blocks_) fill(block);
    return values_.data() + static_cast<std::uint64_t>(index) % draws_per_block * members_.size() +
           (block - first_block_) * cells_.size();
  }

 private:
  static constexpr std::uint64_t draws_per_block = 4;

  void fill(std::uint64_t block);

  StreamKey key_;
  Distribution distribution_;
  Cells cells_;
  std::size_t blocks_;  // made together, so that a few cells in one lane still fill the vectors
  std::uint64_t first_block_ = 1ULL << 63U;
  // By block and then by cell.
  Array<std::uint32_t> block_offsets_;
  Array<std::uint32_t> members_;
  Array<std::uint32_t> replications_;
  Array<float> values_;
};

}  // namespace brpsim
