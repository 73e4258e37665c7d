#include "scenarios/src/data/period_numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/local_time.hpp"

namespace brpsim {
namespace {

using namespace std::chrono_literals;

// Only a whole day tells, and the last date may be cut short anywhere.
std::optional<Duration> infer_period(const std::string& header, const std::map<WallTime, int>& periods_by_day,
                                     bool is_whole_day) {
  int most = 0;
  for (const auto& [day, periods] : periods_by_day) most = std::max(most, periods);
  const bool names_quarters = has_word(header, {"pte", "ptu", "qh", "quarter", "viertelstunde", "kwartier"});
  if (names_quarters && most <= 100) return 15min;
  if (has_word(header, {"hour", "stunde", "uur", "he"})) return has_word(header, {"half"}) ? 30min : 60min;
  if (most <= 25 && has_word(header, {"hodina", "hodiny", "ora", "hora", "heure", "godzina", "timme", "tunti", "óra"}))
    return 60min;
  for (const Duration period : {60min, 30min, 15min, 5min}) {
    const bool whole_day = most == 24h / period || most == 23h / period || most == 25h / period;
    if (whole_day && (is_whole_day || periods_by_day.size() > 1 || period <= 15min || most == 48)) return period;
  }
  return std::nullopt;
}

}  // namespace

std::optional<int> parse_period_number(std::string_view cell) {
  const std::optional<double> number = parse_number(cell, '.');
  if (!number || *number < 0 || *number > 1500 || *number != std::floor(*number)) return std::nullopt;
  return static_cast<int>(*number);
}

void apply_period_numbers(const Table& table, const TimeColumns& columns, const DataFile& file,
                          std::vector<RowTime>& times) {
  const std::size_t column = columns.period_number.value_or(0);
  const std::string& header = table.columns[column].name;
  const auto refuse = [&](const Row& row, const std::string& cause) {
    return InputError(table.at(row), fmt::format("{} in column '{}' {}", quote_cell(row.cell(column)), header, cause),
                      "correct it, or check `timezone` and `resolution`");
  };
  std::vector<int> numbers;
  for (const Row& row : table.body.rows) {
    const std::optional<int> number = parse_period_number(row.cell(column));
    if (!number) throw refuse(row, "is not the number of a period");
    numbers.push_back(*number);
  }
  const int first = std::min(1, *std::min_element(numbers.begin(), numbers.end()));
  std::map<WallTime, int> periods_by_day;
  for (std::size_t row = 0; row < times.size(); ++row) {
    int& periods = periods_by_day[times[row].wall];
    periods = std::max(periods, numbers[row] - first + 1);
  }
  std::optional<Duration> period = file.resolution ? file.resolution : columns.usual_period;
  if (!period) period = infer_period(header, periods_by_day, table.body.is_one_whole_day);
  if (!period) {
    throw InputError(table.at_header(), fmt::format("the numbers in '{}' do not tell how long a period lasts", header),
                     "set `resolution` beside `file`, such as `resolution: 15min`");
  }

  const std::optional<TimeZone> zone = zone_for(columns.stated_zone, file);
  for (std::size_t row = 0; row < times.size(); ++row) {
    RowTime& time = times[row];
    const WallTime midnight = time.wall;
    const Duration passed = (numbers[row] - first) * *period;
    time.wall += passed;
    time.length = period;
    if (time.offset || !zone) continue;
    const std::optional<Occurrences> start = zone->occurrences(midnight);
    const std::optional<Occurrences> end = zone->occurrences(midnight + 24h);
    if (!start || !end || periods_by_day[midnight] * *period == 24h) continue;
    const Instant instant = start->first + passed;
    if (instant >= end->first) {
      throw refuse(table.body.rows[row],
                   fmt::format("is beyond the day's {} periods of {} in {}", (end->first - start->first) / *period,
                               format_duration(*period), zone->name()));
    }
    time.offset = zone->offset_at(instant);
    time.wall = WallTime(instant.time_since_epoch() + *time.offset);
  }
}

}  // namespace brpsim
