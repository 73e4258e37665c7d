// Time zones, from the operating system's database.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/core/error.hpp"
#include "engine/time/instant.hpp"

namespace date {
class time_zone;
}

namespace brpsim {

// What a clock on the wall shows: no instant until a zone is known.
using WallTime = std::chrono::local_seconds;

inline Instant instant_of(WallTime wall, Duration offset) { return Instant(wall.time_since_epoch() - offset); }

// The two differ in the hour that a clock shows twice.
struct Occurrences {
  Instant first;
  Instant last;
};

// "+01:00", "-0500", "+1"
std::optional<Duration> parse_utc_offset(std::string_view text);

class TimeZone {
 public:
  TimeZone() = default;  // UTC
  explicit TimeZone(Duration fixed_offset) : fixed_offset_(fixed_offset) {}

  // "Europe/Brussels", "CET" (which has summer time), "UTC", "UTC+1" or "+01:00", in any letter case.
  static std::optional<TimeZone> find(std::string_view name);
  // The same, but throws InputError with the nearest name.
  static TimeZone named(const std::string& name, const Location& where);

  [[nodiscard]] std::string name() const;
  [[nodiscard]] bool is_fixed() const { return rules_ == nullptr; }
  // Positive east of Greenwich.
  [[nodiscard]] Duration offset_at(Instant instant) const;
  // Nothing in the hour that the clock skips.
  [[nodiscard]] std::optional<Occurrences> occurrences(WallTime wall) const;

 private:
  const date::time_zone* rules_ = nullptr;
  Duration fixed_offset_{0};
};

}  // namespace brpsim
