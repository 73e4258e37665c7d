#include "scenarios/src/data/wall_times.hpp"

#include <fmt/format.h>

#include <set>

#include "scenarios/src/data/cell.hpp"

namespace brpsim {
namespace {

using namespace std::chrono_literals;

WrittenTime read_cell(const Table& table, const Row& row, std::size_t column, bool needs_date) {
  const std::optional<WrittenTime> time = parse_time(row.cell(column));
  if (time && (needs_date ? time->stamp.date.has_value() : time->stamp.date || time->stamp.clock)) return *time;
  throw InputError(table.at(row),
                   fmt::format("{} in column '{}' is not a {}",
                               row.cell(column).empty() ? "the empty cell" : quote_cell(row.cell(column)),
                               table.columns[column].name, needs_date ? "date" : "time"),
                   "write it like the other rows, or remove the row");
}

WrittenTime read_row(const Table& table, const Row& row, const TimeColumns& columns) {
  WrittenTime time = read_cell(table, row, columns.stamp, true);
  if (columns.clock) {
    const std::optional<WrittenDate> date = time.stamp.date;
    time = read_cell(table, row, *columns.clock, false);
    time.stamp.date = date;
  }
  if (columns.end && !is_missing(row.cell(*columns.end))) time.end = read_cell(table, row, *columns.end, true).stamp;
  if (columns.end_clock && !is_missing(row.cell(*columns.end_clock))) {
    const std::optional<WrittenDate> date = time.end ? time.end->date : std::nullopt;
    time.end = read_cell(table, row, *columns.end_clock, false).stamp;
    time.end->date = date;
  }
  if (columns.zone && !time.stamp.offset && !is_missing(row.cell(*columns.zone))) {
    const std::optional<Stamp> zone = parse_zone(row.cell(*columns.zone));
    if (!zone) {
      throw InputError(table.at(row), quote_cell(row.cell(*columns.zone)) + " is not a time zone",
                       "write it like the other rows, such as CET, CEST or +01:00");
    }
    time.stamp.offset = zone->offset;
    time.stamp.abbreviation = zone->abbreviation;
  }
  return time;
}

// In "00:00-01:00" the second part is an offset if it stays put down the column, and an end if it moves along.
void settle_dashes(std::vector<WrittenTime>& times) {
  std::set<Duration> offsets;
  std::set<Duration> lengths;
  bool has_intervals = false;
  for (const auto& [stamp, end] : times) {
    has_intervals = has_intervals || (end && !end->date && !stamp.offset);
    if (!stamp.offset_may_be_end) continue;
    offsets.insert(*stamp.offset);
    lengths.insert((24h - *stamp.offset - *stamp.clock) % 24h);
  }
  if (!has_intervals && offsets.size() <= 2 && (offsets.size() < 2 || lengths.size() > 1)) return;
  for (auto& [stamp, end] : times) {
    if (!stamp.offset_may_be_end) continue;
    end.emplace().clock = -*stamp.offset;
    stamp.offset.reset();
  }
}

// Whether the rows cover several days with none left out.
bool days_follow_on(const std::vector<WrittenTime>& times, bool month_first) {
  std::set<WallTime> days;
  for (const WrittenTime& time : times) {
    if (const auto day = time.stamp.date->midnight(month_first)) days.insert(*day);
  }
  return days.size() > 1 && (*days.rbegin() - *days.begin()) / 24h + 1 == std::ssize(days);
}

bool months_come_first(const Table& table, const TimeColumns& columns, const std::vector<WrittenTime>& times) {
  std::optional<std::size_t> doubtful;
  bool within_days = columns.period_number.has_value();
  for (std::size_t index = 0; index < times.size(); ++index) {
    const auto& [stamp, end] = times[index];
    for (const std::optional<WrittenDate>& date : {stamp.date, end ? end->date : std::nullopt}) {
      if (!date || date->open_order_mark == 0) continue;
      if ((date->day > 12) != (date->month > 12)) return date->month > 12;
      if (date->day != date->month && date->day <= 12 && !doubtful) doubtful = index;
    }
    within_days = within_days || stamp.clock != times.front().stamp.clock;
  }
  if (!doubtful) return false;
  const WrittenTime& time = times[*doubtful];
  // Daily rows for 1 to 3 January look just like monthly rows for January to March, so only finer rows can tell.
  const bool follows_month_first = days_follow_on(times, true);
  if (within_days && follows_month_first != days_follow_on(times, false)) return follows_month_first;
  if (time.stamp.date->open_order_mark == '.') return false;  // no country writes month.day.year
  if (time.stamp.date->day == time.stamp.date->month && time.end && time.end->date) {
    const bool day_first = time.end->date->day == time.stamp.date->day + 1;
    const bool month_first = time.end->date->month == time.stamp.date->month + 1;
    if (within_days && day_first != month_first) return month_first;
  }
  if (columns.usual_order != DateOrder::detect) return columns.usual_order == DateOrder::month_first;
  const Row& row = table.body.rows[*doubtful];
  throw InputError(
      table.at(row),
      quote_cell(row.cell(columns.stamp)) + " could have the day or the month first, and no other date settles it",
      "set `date_order: day_first` or `date_order: month_first` beside `file`");
}

// Some files end an interval at its last minute or second: 00:14 or 00:14:59.
Duration with_last_moment(Duration length) {
  if (length % 1min == 59s) return length + 1s;
  return length % 5min == 4min ? length + 1min : length;
}

}  // namespace

std::vector<RowTime> read_wall_times(const Table& table, const TimeColumns& columns, DateOrder order) {
  std::vector<WrittenTime> written;
  written.reserve(table.body.rows.size());
  for (const Row& row : table.body.rows) written.push_back(read_row(table, row, columns));
  settle_dashes(written);
  const bool month_first =
      order == DateOrder::detect ? months_come_first(table, columns, written) : order == DateOrder::month_first;

  std::vector<RowTime> times;
  times.reserve(written.size());
  for (const auto& [stamp, end] : written) {
    const Row& row = table.body.rows[times.size()];
    const auto midnight_of = [&](const WrittenDate& date, std::size_t column) {
      if (const auto midnight = date.midnight(month_first)) return *midnight;
      const bool reads_swapped = date.midnight(!month_first).has_value();
      throw InputError(table.at(row),
                       fmt::format("{} is not a valid date{}", quote_cell(row.cell(column)),
                                   !reads_swapped ? ""
                                   : month_first  ? " with the month first"
                                                  : " with the day first"),
                       reads_swapped ? "write all dates in one order, and check `date_order`" : "correct it");
    };
    const WallTime midnight = midnight_of(*stamp.date, columns.stamp);
    RowTime time{midnight + stamp.clock.value_or(0s), stamp.offset, stamp.abbreviation, std::nullopt,
                 stamp.clock == 24h};
    if (end) {
      const WallTime end_day = end->date ? midnight_of(*end->date, columns.end.value_or(columns.stamp)) : midnight;
      Duration length = end_day + end->clock.value_or(0s) - time.wall;
      if (stamp.offset && end->offset) length += *stamp.offset - *end->offset;
      // A yearly export may end at 00:00 with the old date.
      if (length <= 0s && (!end->date || (length < 0s && end_day == midnight && end->clock == 0s))) length += 24h;
      time.length = with_last_moment(length);
    }
    if (!end && columns.resolution) time.length = parse_iso_duration(row.cell(*columns.resolution));
    times.push_back(time);
  }
  return times;
}

}  // namespace brpsim
