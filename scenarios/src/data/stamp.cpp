#include "scenarios/src/data/stamp.hpp"

#include <algorithm>
#include <array>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"

namespace brpsim {
namespace {

using namespace std::chrono_literals;

constexpr std::array<ZoneAbbreviation, 9> abbreviations{{{"cet", "CET", 1h},
                                                         {"cest", "CET", 2h, true},
                                                         {"mez", "CET", 1h},
                                                         {"mesz", "CET", 2h, true},
                                                         {"eet", "EET", 2h},
                                                         {"eest", "EET", 3h, true},
                                                         {"wet", "WET", 0h},
                                                         {"west", "WET", 1h, true},
                                                         {"bst", "Europe/London", 1h, true}}};

// In English, German and Dutch. Three letters or more of a name will do.
constexpr std::array<std::array<std::string_view, 4>, 12> month_names{{{"january", "januar", "januari"},
                                                                       {"february", "februar", "februari"},
                                                                       {"march", "mrz", "maart", "mrt"},
                                                                       {"april"},
                                                                       {"may", "mai", "mei"},
                                                                       {"june", "juni"},
                                                                       {"july", "juli"},
                                                                       {"august", "augustus"},
                                                                       {"september"},
                                                                       {"october", "oktober"},
                                                                       {"november"},
                                                                       {"december", "dezember"}}};
constexpr std::array<std::string_view, 7> weekday_names{"monday", "tuesday",  "wednesday", "thursday",
                                                        "friday", "saturday", "sunday"};

// The text not yet read. A take_ function that finds nothing leaves it as it was.
using Rest = std::string_view;

bool take(Rest& rest, std::string_view prefix) {
  if (!rest.starts_with(prefix)) return false;
  rest.remove_prefix(prefix.size());
  return true;
}

void skip(Rest& rest, std::string_view letters) {
  rest.remove_prefix(std::min(rest.find_first_not_of(letters), rest.size()));
}

std::size_t digits_ahead(Rest rest) { return std::find_if_not(rest.begin(), rest.end(), is_digit) - rest.begin(); }

int take_digits(Rest& rest, std::size_t count) {
  int value = 0;
  for (const char digit : rest.substr(0, count)) value = value * 10 + (digit - '0');
  rest.remove_prefix(count);
  return value;
}

// A run of `fewest` to `most` digits, or -1.
int take_integer(Rest& rest, std::size_t fewest, std::size_t most) {
  const std::size_t count = digits_ahead(rest);
  return count >= fewest && count <= most ? take_digits(rest, count) : -1;
}

std::string word_ahead(Rest rest) {
  return lower_case({rest.begin(), std::find_if_not(rest.begin(), rest.end(), is_letter)});
}

bool take_word(Rest& rest, std::initializer_list<std::string_view> wanted) {
  if (rest.empty() || !is_letter(rest.front())) return false;
  const std::string word = word_ahead(rest);
  if (std::find(wanted.begin(), wanted.end(), word) == wanted.end()) return false;
  rest.remove_prefix(word.size());
  return true;
}

template <class Names>
bool take_name(Rest& rest, const Names& names) {
  const std::string word = word_ahead(rest);
  const auto abbreviated = [&](std::string_view name) { return name.starts_with(word); };
  if (word.size() < 3 || std::none_of(names.begin(), names.end(), abbreviated)) return false;
  rest.remove_prefix(word.size());
  return true;
}

int take_month_name(Rest& rest) {
  if (rest.empty() || !is_letter(rest.front())) return -1;
  for (int month = 1; month <= 12; ++month) {
    if (take_name(rest, month_names[month - 1])) return month;
  }
  return -1;
}

int take_year(Rest& rest) {
  if (digits_ahead(rest) != 2) return take_integer(rest, 4, 4);
  const int year = take_digits(rest, 2);
  return year + (year < 70 ? 2000 : 1900);
}

int take_day(Rest& rest) {
  const int day = take_integer(rest, 1, 2);
  take_word(rest, {"st", "nd", "rd", "th"});
  return day;
}

char take_date_marks(Rest& rest) {
  const char first = rest.empty() ? '\0' : rest.front();
  const std::size_t before = rest.size();
  skip(rest, "-/., ");
  return rest.size() < before ? first : '\0';
}

std::optional<WrittenDate> take_date(Rest& text) {
  Rest rest = text;
  if (take_name(rest, weekday_names)) skip(rest, "., ");
  WrittenDate date;
  const std::size_t digits = digits_ahead(rest);
  if (digits == 8 || digits == 12 || digits == 14) {  // 20230131, 202301310015
    date = {take_digits(rest, 4), take_digits(rest, 2), take_digits(rest, 2)};
    if (date.year < 1970 || date.year > 2100 || !date.midnight(false)) return std::nullopt;
  } else if (digits == 4) {  // 2023-01-31
    date.year = take_digits(rest, 4);
    const char mark = take_date_marks(rest);
    date.month = digits_ahead(rest) > 0 ? take_integer(rest, 1, 2) : take_month_name(rest);
    if (take_date_marks(rest) != mark || mark == ',') return std::nullopt;
    date.day = take_day(rest);
  } else if (digits == 0) {  // Jan 31, 2023
    date.month = take_month_name(rest);
    take_date_marks(rest);
    date.day = take_day(rest);
    take_date_marks(rest);
    date.year = take_year(rest);
  } else {  // 31.01.2023, 01/31/2023, 31 Jan 2023
    date.day = take_day(rest);
    const char mark = take_date_marks(rest);
    const bool numeric = digits_ahead(rest) > 0;
    date.month = numeric ? take_integer(rest, 1, 2) : take_month_name(rest);
    const char second_mark = take_date_marks(rest);
    if (numeric && (mark != second_mark || mark == ',' || mark == ' ')) return std::nullopt;
    if (numeric) date.open_order_mark = mark;
    date.year = take_year(rest);
  }
  if (date.year < 0 || date.month < 0 || date.day < 0) return std::nullopt;
  text = rest;
  return date;
}

// After a date, 0015 and 00.15 are times too; alone they would be numbers.
std::optional<Duration> take_clock(Rest& text, bool after_date) {
  Rest rest = text;
  const std::size_t digits = digits_ahead(rest);
  const bool compact = after_date && (digits == 4 || digits == 6);
  int hour = compact ? take_digits(rest, 2) : take_integer(rest, 1, 2);
  // Some write the hour that the clock shows twice as 2A and 2B. The order of the rows tells the same.
  if (!compact && rest.size() > 1 && rest[1] == ':' && std::string_view("ABab").find(rest[0]) != std::string_view::npos)
    rest.remove_prefix(1);
  int minute = 0;
  int second = 0;
  const bool has_minutes = compact || take(rest, ":") || (after_date && (take(rest, ".") || take(rest, "h")));
  if (has_minutes) {
    minute = compact ? take_digits(rest, 2) : take_integer(rest, 2, 2);
    if (compact ? digits == 6 : take(rest, ":") || (after_date && take(rest, "."))) {
      second = take_integer(rest, 2, 2);
      if (second >= 0 && rest.size() > 1 && (rest[0] == '.' || rest[0] == ',') && is_digit(rest[1])) {
        if (rest[1] >= '5') ++second;  // spreadsheets drift to 00:14:59.999
        rest.remove_prefix(1 + digits_ahead(rest.substr(1)));
      }
    }
  }
  Rest suffix = rest;
  skip(suffix, " ");
  const bool morning = take(suffix, "a.m.") || take_word(suffix, {"am"});
  const bool afternoon = !morning && (take(suffix, "p.m.") || take_word(suffix, {"pm"}));
  if (hour < 0 || minute < 0 || minute > 59 || second < 0 || second > 60) return std::nullopt;
  if (morning || afternoon) {
    if (hour > 12) return std::nullopt;
    hour = hour % 12 + (afternoon ? 12 : 0);
    rest = suffix;
  } else if (take_word(suffix, {"uhr"})) {
    rest = suffix;
  } else if (!has_minutes && !after_date) {
    return std::nullopt;
  }
  const Duration clock(hour * 3600 + minute * 60 + second);
  if (clock > 24h) return std::nullopt;
  text = rest;
  return clock;
}

void take_zone(Rest& text, Stamp& stamp) {
  Rest rest = text;
  skip(rest, " ");
  if (rest.empty()) return;
  const bool bracketed = take(rest, "(");
  const bool named_utc = take_word(rest, {"z", "utc", "gmt"});
  const ZoneAbbreviation* abbreviation = nullptr;
  std::optional<Duration> offset;
  bool may_be_end = false;
  if (rest.size() > 1 && (rest[0] == '+' || rest[0] == '-') && is_digit(rest[1])) {
    Rest ahead = rest.substr(1);
    if (rest[0] == '+' || !take_date(ahead)) {
      const std::string_view written = rest.substr(0, rest.find_first_not_of("0123456789:", 1));
      offset = parse_utc_offset(written);
      may_be_end = !named_utc && written.starts_with('-') && written.find(':') != std::string_view::npos;
      if (offset) rest.remove_prefix(written.size());
    }
  } else if (!named_utc && (abbreviation = find_zone_abbreviation(word_ahead(rest))) != nullptr) {
    offset = abbreviation->offset;
    rest.remove_prefix(abbreviation->name.size());
  }
  if (named_utc && !offset) offset = 0h;
  if (!offset || (bracketed && !take(rest, ")"))) return;
  if (rest.starts_with('[') && rest.find(']') != Rest::npos) rest.remove_prefix(rest.find(']') + 1);  // Java's zone
  stamp.offset = offset;
  stamp.abbreviation = abbreviation;
  stamp.offset_may_be_end = may_be_end;
  text = rest;
}

std::optional<Stamp> take_stamp(Rest& text) {
  Stamp stamp;
  stamp.date = take_date(text);
  Rest rest = text;
  if (stamp.date) skip(rest, "Tt_, ");
  if (stamp.date && rest.starts_with('/') && rest.find(':') <= 3) rest.remove_prefix(1);  // 31.01.2023/00:15
  stamp.clock = take_clock(rest, stamp.date.has_value());
  if (!stamp.clock) return stamp.date ? std::optional(stamp) : std::nullopt;
  take_zone(rest, stamp);
  text = rest;
  return stamp;
}

}  // namespace

std::optional<WallTime> WrittenDate::midnight(bool month_first) const {
  const bool swap = month_first && open_order_mark != 0;
  const auto date = std::chrono::year(year) / (swap ? day : month) / (swap ? month : day);
  if (!date.ok()) return std::nullopt;
  return std::chrono::local_days(date);
}

const ZoneAbbreviation* find_zone_abbreviation(std::string_view word) {
  const std::string lower = lower_case(word);
  const auto* found = std::find_if(abbreviations.begin(), abbreviations.end(),
                                   [&](const ZoneAbbreviation& known) { return known.name == lower; });
  return found == abbreviations.end() ? nullptr : found;
}

std::optional<WrittenTime> parse_time(std::string_view text) {
  take(text, "'");
  const std::optional<Stamp> stamp = take_stamp(text);
  if (!stamp) return std::nullopt;
  if (text.empty()) return WrittenTime{*stamp, std::nullopt};

  skip(text, " ");
  if (!take(text, "->") && !take(text, "-") && !take(text, "/") && !take_word(text, {"to", "bis"})) return std::nullopt;
  skip(text, " ");
  WrittenTime time{*stamp, take_stamp(text)};
  if (!time.end || !text.empty()) return std::nullopt;
  if (!time.stamp.clock && !time.end->date) return std::nullopt;
  time.stamp.offset_may_be_end = false;
  return time;
}

std::optional<Stamp> parse_zone(std::string_view text) {
  const bool could_be_number = is_number(text);
  Stamp zone;
  take_zone(text, zone);
  zone.offset_may_be_end = false;
  return zone.offset && text.empty() && !could_be_number ? std::optional(zone) : std::nullopt;
}

std::optional<Duration> parse_iso_duration(std::string_view text) {
  const bool within_a_day = take(text, "PT");
  if (!within_a_day && !take(text, "P")) return std::nullopt;
  const int count = take_integer(text, 1, 5);
  if (count <= 0) return std::nullopt;
  if (!within_a_day) return text == "D" ? std::optional<Duration>(count * 24h) : std::nullopt;
  if (text == "H") return count * 1h;
  if (text == "M") return count * 1min;
  return text == "S" ? std::optional<Duration>(count * 1s) : std::nullopt;
}

Instant parse_instant(std::string_view text, const std::string& timezone, const Location& where) {
  const std::optional<WrittenTime> time = parse_time(trim(text));
  const bool is_iso = time && !time->end && time->stamp.date && time->stamp.date->open_order_mark == 0;
  const std::optional<WallTime> midnight = is_iso ? time->stamp.date->midnight(false) : std::nullopt;
  if (!midnight) {
    throw InputError(where, quote_cell(text) + " is not a valid ISO date or time",
                     "write it like 2023-01-31 or 2023-01-31T00:00:00+01:00");
  }
  const WallTime wall = *midnight + time->stamp.clock.value_or(0h);
  if (time->stamp.offset) return instant_of(wall, *time->stamp.offset);
  if (timezone.empty()) {
    throw InputError(where, quote_cell(text) + " has no offset from UTC",
                     "set `timezone`, such as `timezone: Europe/Brussels`, or write it like 2023-01-31T00:00:00+01:00");
  }
  const std::optional<Occurrences> instants = TimeZone::named(timezone, where).occurrences(wall);
  if (!instants || instants->first != instants->last) {
    throw InputError(
        where, quote_cell(text) + (instants ? " occurs twice" : " is skipped") + " as the clock changes in " + timezone,
        "add its offset from UTC, such as +01:00");
  }
  return instants->first;
}

}  // namespace brpsim
