#include "engine/time/zone.hpp"

#include <date/tz.h>
#include <fmt/format.h>

#include <vector>

#include "engine/core/names.hpp"

namespace brpsim {
namespace {

// The database lists clock changes up to 2037, and the last rules hold from there on. So a later instant is moved to
// the same date in a recent year in which March, and so every change, starts on the same day of the week.
Instant in_listed_years(Instant instant) {
  using namespace std::chrono;
  const year own = year_month_day(floor<days>(instant)).year();
  const sys_days march = own / 3 / 1;
  year listed(2037);
  if (own <= listed) return instant;
  while (weekday(sys_days(listed / 3 / 1)) != weekday(march)) --listed;
  return instant - (march - sys_days(listed / 3 / 1));
}

}  // namespace

std::optional<Duration> parse_utc_offset(std::string_view text) {
  if (!text.starts_with('+') && !text.starts_with('-')) return std::nullopt;
  std::string digits(text.substr(1));
  if (digits.size() > 3 && digits[digits.size() - 3] == ':') digits.erase(digits.size() - 3, 1);
  if (digits.empty() || digits.size() > 4 || digits.find_first_not_of("0123456789") != std::string::npos) {
    return std::nullopt;
  }
  const int hhmm = std::stoi(digits) * (digits.size() <= 2 ? 100 : 1);
  if (hhmm > 1400 || hhmm % 100 >= 60) return std::nullopt;
  const Duration size = std::chrono::hours(hhmm / 100) + std::chrono::minutes(hhmm % 100);
  return text.front() == '-' ? -size : size;
}

std::optional<TimeZone> TimeZone::find(std::string_view name) {
  const std::string lower = lower_case(name);
  if (lower == "utc" || lower == "gmt" || lower == "z") return TimeZone();
  const bool prefixed = lower.starts_with("utc") || lower.starts_with("gmt");
  if (const auto offset = parse_utc_offset(name.substr(prefixed ? 3 : 0))) return TimeZone(*offset);

  // Newer databases keep these names in an optional package.
  std::string_view wanted = lower;
  if (lower == "cet" || lower == "cet/cest") wanted = "europe/brussels";
  if (lower == "eet" || lower == "eet/eest") wanted = "europe/athens";
  if (lower == "wet" || lower == "wet/west") wanted = "europe/lisbon";
  for (const date::time_zone& rules : date::get_tzdb().zones) {
    if (lower_case(rules.name()) != wanted) continue;
    TimeZone zone;
    zone.rules_ = &rules;
    return zone;
  }
  return std::nullopt;
}

TimeZone TimeZone::named(const std::string& name, const Location& where) {
  if (const auto zone = find(name)) return *zone;
  std::vector<std::string> names;
  for (const date::time_zone& rules : date::get_tzdb().zones) names.push_back(rules.name());
  throw InputError(where, fmt::format("unknown time zone '{}'", name),
                   did_you_mean(name, names) +
                       "A `timezone` is a name such as Europe/Brussels, UTC, or a fixed offset such as UTC+1");
}

std::string TimeZone::name() const {
  if (rules_ != nullptr) return rules_->name();
  const auto minutes = fixed_offset_.count() / 60;
  if (minutes == 0) return "UTC";
  return fmt::format("UTC{}{:02}:{:02}", minutes < 0 ? '-' : '+', std::abs(minutes) / 60, std::abs(minutes) % 60);
}

Duration TimeZone::offset_at(Instant instant) const {
  if (rules_ == nullptr) return fixed_offset_;
  return rules_->get_info(in_listed_years(instant)).offset;
}

std::optional<Occurrences> TimeZone::occurrences(WallTime wall) const {
  const Instant near = instant_of(wall, Duration(0));
  const Duration before = offset_at(near - std::chrono::days(1));
  const Duration after = offset_at(near + std::chrono::days(1));
  if (before == after) return Occurrences{near - before, near - before};
  const bool shown_before = offset_at(near - before) == before;
  const bool shown_after = offset_at(near - after) == after;
  if (!shown_before && !shown_after) return std::nullopt;
  return Occurrences{near - (shown_before ? before : after), near - (shown_after ? after : before)};
}

}  // namespace brpsim
