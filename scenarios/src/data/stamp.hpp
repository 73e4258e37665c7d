// Dates and times as they are written in one cell. What a cell leaves open is settled later, by its column.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/core/error.hpp"
#include "engine/time/instant.hpp"
#include "engine/time/zone.hpp"

namespace brpsim {

struct WrittenDate {
  int year = 0;
  int month = 0;
  int day = 0;
  char open_order_mark = 0;  // the '/' of 03/04/2022, held day first though it may be month first; else 0

  // Nothing for a day that the calendar does not have.
  [[nodiscard]] std::optional<WallTime> midnight(bool month_first) const;
  bool operator==(const WrittenDate&) const = default;
};

struct ZoneAbbreviation {
  std::string_view name;    // in lower case
  std::string_view region;  // a zone that uses it
  std::chrono::hours offset;
  bool summer = false;
};

struct Stamp {
  std::optional<WrittenDate> date;
  std::optional<Duration> clock;  // since midnight, up to 24:00
  std::optional<Duration> offset;
  const ZoneAbbreviation* abbreviation = nullptr;  // where the offset was written as one
  bool offset_may_be_end = false;                  // "00:00-01:00"
};

// A stamp, or an interval such as "01.01.2023 00:00 - 01:00".
struct WrittenTime {
  Stamp stamp;
  std::optional<Stamp> end;
};

// CET, CEST and the like, in any letter case; null for any other word.
const ZoneAbbreviation* find_zone_abbreviation(std::string_view word);

// Nothing unless the whole text is a date, a time of day, both, or an interval of those.
std::optional<WrittenTime> parse_time(std::string_view text);

// The offset and abbreviation of a text that is only a zone: "CEST", "UTC", "+01:00".
std::optional<Stamp> parse_zone(std::string_view text);

// "PT15M", "PT1H" or "P1D"; nothing for any other text.
std::optional<Duration> parse_iso_duration(std::string_view text);

// An ISO date or date and time. Without an offset it is read in `timezone`. Throws InputError.
Instant parse_instant(std::string_view text, const std::string& timezone, const Location& where);

}  // namespace brpsim
