#include "engine/time/instant.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "engine/core/names.hpp"

namespace brpsim {
namespace {

struct Unit {
  Duration length;
  std::array<std::string_view, 5> spellings;  // the first is the one written
};

constexpr std::array<Unit, 5> units{{
    {std::chrono::weeks(1), {"w", "wk", "wks", "week", "weeks"}},
    {std::chrono::days(1), {"d", "day", "days"}},
    {std::chrono::hours(1), {"h", "hr", "hrs", "hour", "hours"}},
    {std::chrono::minutes(1), {"min", "m", "mins", "minute", "minutes"}},
    {Duration(1), {"s", "sec", "secs", "second", "seconds"}},
}};

constexpr double longest_seconds = 1e11;  // three millennia: sums of durations stay far from overflow

std::string_view without_spaces(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

}  // namespace

std::string format_instant(Instant instant) {
  const auto day = std::chrono::floor<std::chrono::days>(instant);
  const std::chrono::year_month_day date(day);
  const std::chrono::hh_mm_ss clock(instant - day);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()), clock.hours().count(),
                     clock.minutes().count(), clock.seconds().count());
}

std::optional<Duration> parse_duration(std::string_view text, bool may_be_zero) {
  text = without_spaces(text);
  double count = 0;
  const auto [rest, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  const std::string spelling = lower_case(without_spaces(text.substr(rest - text.data())));
  if (may_be_zero && text == "0") return Duration(0);
  if (error != std::errc() || spelling.empty()) return std::nullopt;
  for (const Unit& unit : units) {
    if (std::find(unit.spellings.begin(), unit.spellings.end(), spelling) == unit.spellings.end()) continue;
    const double seconds = count * static_cast<double>(unit.length.count());
    const double whole = std::round(seconds);
    if (whole >= (may_be_zero ? 0 : 1) && whole <= longest_seconds && std::abs(seconds - whole) < 1e-6) {
      return Duration(std::llround(whole));
    }
  }
  return std::nullopt;
}

std::string format_duration(Duration duration) {
  for (const Unit& unit : units) {
    if (duration != Duration(0) && duration % unit.length == Duration(0)) {
      return fmt::format("{}{}", duration / unit.length, unit.spellings.front());
    }
  }
  return "0s";
}

}  // namespace brpsim
