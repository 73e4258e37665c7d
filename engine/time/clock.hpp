#pragma once

#include <cstdint>

#include "engine/time/zone.hpp"

namespace brpsim {

// Ties rounds to the time of day.
struct RoundClock {
  Instant start;
  Duration period{};
  TimeZone zone;

  // On the local clock, from 0 up to 24.
  [[nodiscard]] double hour_of_day(std::int64_t round) const {
    const Instant now = start + round * period;
    const Instant wall = now + zone.offset_at(now);
    return in_hours(wall - std::chrono::floor<std::chrono::days>(wall));
  }
  // Which of the local day's equal parts a round starts in.
  [[nodiscard]] std::size_t part_of_day(std::int64_t round, std::size_t parts) const {
    return static_cast<std::size_t>(hour_of_day(round) * static_cast<double>(parts) / 24 + 1e-9);
  }
};

}  // namespace brpsim
