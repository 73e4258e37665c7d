#include "engine/simd/cells.hpp"

#include <bit>
#include <stdexcept>

namespace brpsim {

Batch::Batch(std::uint64_t scenario_seed, std::vector<std::uint32_t> wanted)
    : seed(scenario_seed), replications(std::move(wanted)), used(replications.size()) {
  if (used == 0) throw std::logic_error("a batch needs a replication");
  if (used > 1) replications.resize(std::max(tile_size, std::bit_ceil(used)), replications.back());
}

}  // namespace brpsim
