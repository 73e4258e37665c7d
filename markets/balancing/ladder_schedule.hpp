#pragma once

#include <cstdint>

#include "markets/balancing/ladder.hpp"

namespace brpsim {

// The ladder of each round. A schedule that is shorter than the run starts over.
struct LadderSchedule {
  std::vector<Ladder> ladders;
  std::vector<std::uint32_t> by_round;

  [[nodiscard]] bool changes() const { return ladders.size() > 1; }
  [[nodiscard]] const Ladder& at(std::int64_t round) const {
    return ladders[changes() ? by_round[round % std::ssize(by_round)] : 0];
  }
};

}  // namespace brpsim
