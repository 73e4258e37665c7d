#include "scenarios/src/data/local_time.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "scenarios/src/data/cell.hpp"

namespace brpsim {
namespace {

using namespace std::chrono_literals;
using Instants = std::vector<std::optional<Instant>>;

constexpr Instant midwinter = std::chrono::sys_days(std::chrono::year(2020) / 1 / 15);

// The first row that says CET on a day in summer, in a file that never says CEST: it may mean either.
std::optional<std::size_t> winter_name_in_summer(const std::vector<RowTime>& times) {
  std::optional<std::size_t> found;
  std::optional<TimeZone> region;
  for (std::size_t index = 0; index < times.size(); ++index) {
    const ZoneAbbreviation* name = times[index].abbreviation;
    if (name == nullptr) continue;
    if (name->summer) return std::nullopt;
    if (!region) region = TimeZone::find(name->region).value_or(TimeZone(name->offset));
    if (!found && region->offset_at(instant_of(times[index].wall, name->offset)) != name->offset) found = index;
  }
  return found;
}

// An end at the moment of a clock change may be written by the old clock or by the new.
std::optional<Occurrences> occurrences_of_end(const TimeZone& zone, WallTime wall) {
  const std::optional<Occurrences> by_new = zone.occurrences(wall);
  const std::optional<Occurrences> just_before = zone.occurrences(wall - 1s);
  if (!just_before) return by_new;
  const Occurrences by_old{just_before->first + 1s, just_before->last + 1s};
  return Occurrences{by_old.first, by_new ? by_new->last : by_old.last};
}

struct DoubledRow {
  std::size_t row = 0;
  WallTime wall;
  Occurrences instants;
};

// `rows` are those of one doubled hour, in the file's order. False if that order does not settle it.
bool place_doubled_hour(std::vector<DoubledRow> rows, const std::vector<RowTime>& times, Instants& instants) {
  const std::size_t top = rows.front().row;
  const std::size_t bottom = rows.back().row;
  if (bottom - top + 1 != rows.size()) return false;
  const bool has_above = top > 0;
  const bool has_below = bottom + 1 < times.size();
  const bool above_is_later = has_above && times[top - 1].wall > rows.front().wall;
  const bool below_is_earlier = has_below && times[bottom + 1].wall < rows.back().wall;
  if (rows.size() > 1 && has_above && has_below && above_is_later != below_is_earlier) return false;
  const bool newest_first = above_is_later || below_is_earlier;
  if (newest_first) std::reverse(rows.begin(), rows.end());

  const auto by_wall = [](const DoubledRow& one, const DoubledRow& other) { return one.wall < other.wall; };
  const auto same_wall = [](const DoubledRow& one, const DoubledRow& other) { return one.wall == other.wall; };
  auto second_pass = std::is_sorted_until(rows.begin(), rows.end(), by_wall);
  if (!std::is_sorted(second_pass, rows.end(), by_wall)) return false;
  const bool in_one_run = second_pass == rows.end();
  const bool opens_file = newest_first ? !has_below : !has_above && has_below;
  if (in_one_run && opens_file && std::adjacent_find(rows.begin(), rows.end(), same_wall) == rows.end()) {
    second_pass = rows.begin();  // and so joins on to the rows that follow
  }
  for (auto row = rows.begin(); row != rows.end(); ++row) {
    // Hourly rows, and rows sorted by their text, have the two passes side by side.
    const bool repeats = in_one_run && row != rows.begin() && same_wall(*row, *(row - 1));
    // Among ends, the first 03:00 is the second 02:00 by another name.
    const bool is_taken = std::any_of(
        rows.begin(), row, [&](const DoubledRow& earlier) { return instants[earlier.row] == row->instants.first; });
    instants[row->row] = row >= second_pass || repeats || is_taken ? row->instants.last : row->instants.first;
  }
  return true;
}

}  // namespace

std::optional<TimeZone> zone_for(const std::optional<TimeZone>& stated, const DataFile& file) {
  if (file.timezone.empty()) return stated;
  const TimeZone setting = TimeZone::named(file.timezone, file.named_at);
  if (!stated) return setting;
  const bool refines = !stated->is_fixed() && setting.offset_at(midwinter) == stated->offset_at(midwinter);
  return refines ? setting : *stated;
}

Instants to_instants(const Table& table, const TimeColumns& columns, const std::vector<RowTime>& times,
                     const DataFile& file, bool stamps_are_ends) {
  const auto refuse = [&](std::size_t index, std::string_view cause, const std::string& fix) {
    const Row& row = table.body.rows[index];
    return InputError(table.at(row), fmt::format("{} {}", quote_cell(row.cell(columns.stamp)), cause), fix);
  };
  std::optional<TimeZone> stated = columns.stated_zone;
  const std::optional<std::size_t> loosely_named = winter_name_in_summer(times);
  if (loosely_named) {
    const ZoneAbbreviation& name = *times[*loosely_named].abbreviation;
    if (file.timezone.empty()) {
      throw refuse(*loosely_named, "is marked as winter time on a day in summer",
                   fmt::format("set `timezone: {}` if the clock has summer time, or `timezone: UTC+{}` if it has not",
                               name.region, name.offset.count()));
    }
    stated = TimeZone::find(name.region);
  }

  Instants instants(times.size());
  std::optional<TimeZone> zone;
  std::map<std::chrono::local_days, std::vector<DoubledRow>> doubled_hours;
  for (std::size_t index = 0; index < times.size(); ++index) {
    const RowTime& time = times[index];
    if (time.offset && !(loosely_named && time.abbreviation != nullptr)) {
      instants[index] = instant_of(time.wall, *time.offset);
      continue;
    }
    if (!zone) zone = zone_for(stated, file);
    if (!zone) {
      throw refuse(index, "has no offset from UTC, and the file names no time zone",
                   "set `timezone`, such as `timezone: Europe/Brussels` or `timezone: UTC`");
    }
    const auto found = stamps_are_ends ? occurrences_of_end(*zone, time.wall) : zone->occurrences(time.wall);
    if (!found) continue;
    instants[index] = found->first;
    if (found->first != found->last) {
      doubled_hours[std::chrono::floor<std::chrono::days>(time.wall)].push_back({index, time.wall, *found});
    }
  }
  for (const auto& [day, rows] : doubled_hours) {
    if (place_doubled_hour(rows, times, instants)) continue;
    throw refuse(rows.front().row,
                 "is in the hour that the clock shows twice, and the order of the rows does not say which one",
                 "put the rows in order of time, or write the times with their offsets, such as +02:00");
  }
  return instants;
}

}  // namespace brpsim
