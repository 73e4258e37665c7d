#include "scenarios/src/data/time_axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "scenarios/src/data/local_time.hpp"
#include "scenarios/src/data/period_numbers.hpp"

namespace brpsim {
namespace {

using namespace std::chrono_literals;

constexpr const char* stamps_advice =
    "set `stamps: end` beside `file` if each time marks the end of its interval, or else `stamps: start`";

// An instant that one row or several name.
struct Mark {
  Instant instant;
  WallTime wall;
  std::optional<Duration> stated_length;
  std::size_t row = 0;
};

Duration wall_distance(const Mark& from, const Mark& to) { return std::chrono::abs(to.wall - from.wall); }
Duration distance(const Mark& from, const Mark& to) { return std::chrono::abs(to.instant - from.instant); }

// A day counts as 24 hours even when the clock changes in it.
Duration spacing(const Mark& from, const Mark& to) {
  const Duration on_wall = wall_distance(from, to);
  return on_wall > 0s && on_wall % 24h == 0s ? on_wall : distance(from, to);
}

struct Run {
  Duration spacing;
  std::int64_t count = 0;
};

// Lengths from the spacing of the marks, which run in the direction that their intervals extend. A wider spacing is a
// coarser resolution only if it is kept up; otherwise rows are missing.
std::vector<Duration> infer_lengths(const std::vector<Mark>& marks) {
  std::vector<Run> runs;
  std::map<Duration, std::size_t> counts;
  for (std::size_t i = 0; i + 1 < marks.size(); ++i) {
    const Duration step = spacing(marks[i], marks[i + 1]);
    if (runs.empty() || runs.back().spacing != step) runs.push_back({step});
    ++runs.back().count;
    ++counts[step];
  }
  const Duration commonest = std::max_element(counts.begin(), counts.end(), [](const auto& one, const auto& other) {
                               return one.second < other.second;
                             })->first;
  const auto kept_up = [&](const Run& run) {
    const bool at_edge = &run == &runs.front() || &run == &runs.back();
    return run.count >= 3 && (at_edge || run.spacing == commonest || run.count * run.spacing >= 24h);
  };
  Duration resolution = Duration::max();
  for (const Run& run : runs) {
    resolution = std::min(resolution, run.spacing);
    if (kept_up(run)) break;
  }
  std::vector<Duration> lengths;
  for (const Run& run : runs) {
    if (run.spacing < resolution || kept_up(run)) resolution = run.spacing;
    for (std::int64_t n = 0; n < run.count; ++n) {
      const Duration to_next = distance(marks[lengths.size()], marks[lengths.size() + 1]);
      lengths.push_back(run.spacing == resolution ? to_next : std::min(resolution, to_next));
    }
  }
  lengths.push_back(resolution);
  return lengths;
}

// Publishers often get the end wrong in the row where the clock changes, so there the next row has the last word.
Duration length_at_clock_change(const Mark& mark, const Mark& next, Duration stated, Duration usual) {
  const Duration to_next = distance(mark, next);
  if (stated > 1h && stated == wall_distance(mark, next)) return to_next;
  return stated > 0s && stated <= to_next ? stated : std::min(usual, to_next);
}

// Whether both neighbours state the length that the starts give this row too, so that its own end adds nothing.
bool in_regular_run(const std::vector<Mark>& marks, std::size_t i) {
  if (i == 0 || i + 1 == marks.size()) return false;
  const Duration to_next = distance(marks[i], marks[i + 1]);
  return marks[i - 1].stated_length == to_next && marks[i + 1].stated_length == to_next;
}

std::vector<Duration> lengths_of(const Table& table, const std::vector<Mark>& marks) {
  if (marks.size() == 1 && !marks.front().stated_length) {
    throw InputError(table.at(table.body.rows[marks.front().row]),
                     "a single time does not tell how long its value lasts", "add more rows, or a column 'end'");
  }
  std::vector<Duration> lengths = marks.size() > 1 ? infer_lengths(marks) : std::vector<Duration>(1);
  for (std::size_t i = 0; i < marks.size(); ++i) {
    const Mark& mark = marks[i];
    if (!mark.stated_length) continue;
    const Mark* next = i + 1 < marks.size() ? &marks[i + 1] : nullptr;
    const Duration stated = *mark.stated_length;
    const Row& row = table.body.rows[mark.row];
    if (next != nullptr && next->wall - mark.wall != next->instant - mark.instant) {
      lengths[i] = length_at_clock_change(mark, *next, stated, lengths[i]);
    } else if (in_regular_run(marks, i) && (stated <= 0s || stated > distance(mark, marks[i + 1]))) {
      lengths[i] = distance(mark, marks[i + 1]);
    } else if (stated <= 0s) {
      throw InputError(table.at(row), "the interval does not end after it starts", "correct its end");
    } else if (next != nullptr && stated > distance(mark, *next)) {
      throw InputError(table.at(row),
                       fmt::format("the interval overlaps the one on line {}", table.body.rows[next->row].line),
                       "correct its end, or keep the rows of one resolution for each moment");
    } else {
      lengths[i] = stated;
    }
  }
  return lengths;
}

// Whole days that run from 00:15 to 24:00 are most likely stamped at the end, but that is not for us to guess.
void refuse_likely_ends(const Table& table, const std::vector<RowTime>& times, const std::vector<Mark>& marks) {
  const auto at_24h = std::find_if(times.begin(), times.end(), [](const RowTime& time) { return time.written_as_24h; });
  const Duration first_clock = marks.front().wall.time_since_epoch() % 24h;
  if (at_24h != times.end() && first_clock != 0s) {
    throw InputError(table.at(table.body.rows[at_24h - times.begin()]),
                     "the time 24:00 suggests that the times mark the ends of intervals", stamps_advice);
  }
  if (marks.size() > 2 && first_clock == distance(marks[0], marks[1]) &&
      marks.back().wall.time_since_epoch() % 24h == 0s) {
    throw InputError(
        table.at(table.body.rows[marks.front().row]),
        "the times run from one interval after midnight up to midnight, so they may mark the ends of intervals",
        stamps_advice);
  }
}

// As in a file that was edited to 24 or 96 rows a day.
bool has_full_days(const std::vector<RowTime>& times, bool are_ends) {
  if (times.size() < 2) return false;
  const Duration step = std::chrono::abs(times[1].wall - times[0].wall);
  std::map<std::chrono::local_days, Duration> covered;
  for (const RowTime& time : times)
    covered[std::chrono::floor<std::chrono::days>(time.wall - (are_ends ? 1s : 0s))] += step;
  return std::all_of(covered.begin(), covered.end(), [](const auto& day) { return day.second == 24h; });
}

}  // namespace

TimeAxis read_time_axis(const Table& table, const TimeColumns& columns, const DataFile& file) {
  std::vector<RowTime> times = read_wall_times(table, columns, file.date_order);
  const bool needs_zone = std::any_of(times.begin(), times.end(), [](const RowTime& time) { return !time.offset; });
  if (columns.period_number) apply_period_numbers(table, columns, file, times);
  const bool has_both_ends =
      std::any_of(times.begin(), times.end(), [](const RowTime& time) { return time.length.has_value(); });
  const bool are_ends =
      !has_both_ends && (file.stamps == Stamps::detect ? columns.headed_as_end : file.stamps == Stamps::end);
  const std::vector<std::optional<Instant>> instants = to_instants(table, columns, times, file, are_ends);

  TimeAxis axis;
  for (std::size_t row = 0; row < times.size(); ++row) {
    if (const std::optional<Instant>& instant = instants[row]) {
      axis.intervals.push_back({row, *instant, *instant});
    } else {
      axis.skipped_rows.push_back(row);
    }
  }
  axis.stamps_are_ends = are_ends;
  axis.needs_zone = needs_zone;
  axis.skips_in_full_days = !axis.skipped_rows.empty() && has_full_days(times, are_ends);
  if (axis.intervals.empty()) return axis;
  std::stable_sort(axis.intervals.begin(), axis.intervals.end(),
                   [](const RowInterval& one, const RowInterval& other) { return one.start < other.start; });

  std::vector<Mark> marks;
  for (const RowInterval& interval : axis.intervals) {
    if (!marks.empty() && marks.back().instant == interval.start) continue;
    marks.push_back({interval.start, times[interval.row].wall, times[interval.row].length, interval.row});
  }
  if (!has_both_ends && !are_ends && file.stamps == Stamps::detect && !columns.headed_as_start) {
    refuse_likely_ends(table, times, marks);
  }

  if (marks.size() == 1 && !has_both_ends)
    marks.front().stated_length = file.resolution ? file.resolution : columns.usual_period;
  if (are_ends) std::reverse(marks.begin(), marks.end());
  std::vector<Duration> lengths = lengths_of(table, marks);
  if (are_ends) std::reverse(lengths.begin(), lengths.end());

  auto length = lengths.begin();
  Instant marked = axis.intervals.front().start;
  for (RowInterval& interval : axis.intervals) {
    if (interval.start != marked) ++length;
    marked = interval.start;
    interval.start = are_ends ? marked - *length : marked;
    interval.end = interval.start + *length;
  }
  return axis;
}

}  // namespace brpsim
