#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace brpsim {

using Duration = std::chrono::seconds;
using Instant = std::chrono::time_point<std::chrono::system_clock, Duration>;

// "2023-01-01T00:00:00Z"
std::string format_instant(Instant instant);

// "15min", "1h", "30s", "7d", "2w", "0.5 hours"; nothing unless it is a positive whole number of seconds.
std::optional<Duration> parse_duration(std::string_view text, bool may_be_zero = false);

// In the largest unit that divides it, so that parse_duration reads it back.
std::string format_duration(Duration duration);

inline double in_hours(Duration duration) { return static_cast<double>(duration.count()) / 3600.0; }

}  // namespace brpsim
