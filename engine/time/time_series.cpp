#include "engine/time/time_series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

namespace brpsim {
namespace {

// Half a second is exact in a double, so middles are too.
double middle(Instant start, Instant end) {
  return static_cast<double>((start.time_since_epoch() + end.time_since_epoch()).count()) / 2;
}

// The mean over [from, to), which lies in the gap between two observations.
double fill_between(const Observation& before, const Observation& after, Instant from, Instant to,
                    const Coverage& coverage) {
  if (coverage.fill == Fill::constant) return coverage.fill_value;
  if (coverage.fill == Fill::previous) return before.value;
  const double origin = middle(before.start, before.end);
  const double share = (middle(from, to) - origin) / (middle(after.start, after.end) - origin);
  return before.value + share * (after.value - before.value);
}

InputError gap_error(const TimeSeries& series, const Observation& before, const Observation& after) {
  const auto next_row = std::find_if(series.observations.begin(), series.observations.end(),
                                     [&](const Observation& row) { return row.start >= before.end; });
  return {{series.file, next_row->line},
          fmt::format("'{}' has no value from {} to {}", series.name, format_instant(before.end),
                      format_instant(after.start)),
          "say how to fill gaps, beside `file`: `fill: previous`, `fill: linear` or `fill: <number>`"};
}

// How many steps from the grid's start need a value of their own. The series has values from `first` to `last`.
std::int64_t steps_to_hold(const TimeSeries& series, Instant first, Instant last, const TimeGrid& grid,
                           const Coverage& coverage, const Location& named_at) {
  const std::string span = fmt::format("'{}' in {} runs from {} to {}", series.name, series.file, format_instant(first),
                                       format_instant(last));
  const std::int64_t available = (last - grid.start) / grid.step;
  if (grid.start < first || available < 1) {
    throw InputError(named_at,
                     fmt::format("{}, so it does not cover the first period, {} to {}", span,
                                 format_instant(grid.start), format_instant(grid.start + grid.step)),
                     fmt::format("set `start` within the data, such as `start: {}`", format_instant(first)));
  }
  const std::string fitting = format_duration(available * grid.step);
  if (coverage.repeat_after) {
    const Duration cycle = *coverage.repeat_after;
    if (cycle < grid.step || cycle % grid.step != Duration(0)) {
      throw InputError(named_at,
                       fmt::format("`repeat: {}` is not a whole number of periods of {}", format_duration(cycle),
                                   format_duration(grid.step)),
                       "give a multiple of the period, or `repeat: true`");
    }
    const std::int64_t needed = std::min(grid.steps, cycle / grid.step);
    if (needed <= available) return needed;
    throw InputError(named_at, fmt::format("{}, which is too short for `repeat: {}`", span, format_duration(cycle)),
                     fmt::format("set `repeat: {}` or less, or `repeat: true`", fitting));
  }
  if (coverage.repeat || grid.steps <= available) return std::min(grid.steps, available);
  throw InputError(named_at,
                   fmt::format("{}, which is too short: it covers {} of the {} periods from {}", span, available,
                               grid.steps, format_instant(grid.start)),
                   fmt::format("set `rounds: {}` or fewer, or start the series over with `repeat: true` or "
                               "`repeat: <duration>` (at most {}) beside `file`",
                               available, fitting));
}

}  // namespace

GridValues put_on_grid(const TimeSeries& series, const TimeGrid& grid, const Coverage& coverage,
                       const Location& named_at) {
  std::vector<Observation> known;
  std::copy_if(series.observations.begin(), series.observations.end(), std::back_inserter(known),
               [](const Observation& row) { return !std::isnan(row.value); });
  if (known.empty()) {
    throw InputError(named_at, fmt::format("'{}' in {} has no values", series.name, series.file),
                     "name another `column` or `file`");
  }

  GridValues result;
  result.values.resize(steps_to_hold(series, known.front().start, known.back().end, grid, coverage, named_at));
  auto current = known.begin();
  Instant now = grid.start;
  for (double& mean : result.values) {
    const Instant step_end = now + grid.step;
    bool filled = false;
    while (now < step_end) {
      while (current->end <= now) ++current;
      const bool in_gap = now < current->start;
      if (in_gap && coverage.fill == Fill::none) throw gap_error(series, *std::prev(current), *current);
      const Instant until = std::min(step_end, in_gap ? current->start : current->end);
      const double value = in_gap ? fill_between(*std::prev(current), *current, now, until, coverage) : current->value;
      // The weight of a whole step is exactly 1, which leaves the value as it is.
      mean += value * (static_cast<double>((until - now).count()) / static_cast<double>(grid.step.count()));
      filled = filled || in_gap;
      now = until;
    }
    if (filled) ++result.filled_steps;
  }
  return result;
}

std::vector<double> sample_with_gaps(const TimeSeries& series, const TimeGrid& grid) {
  std::vector<double> values(grid.steps, std::nan(""));
  const auto known = [](const Observation& row) { return !std::isnan(row.value); };
  const auto first = std::find_if(series.observations.begin(), series.observations.end(), known);
  if (first == series.observations.end()) return values;
  const Instant end = std::find_if(series.observations.rbegin(), series.observations.rend(), known)->end;
  const std::int64_t from =
      std::max<std::int64_t>(0, (first->start - grid.start + grid.step - Duration(1)) / grid.step);
  const std::int64_t to = std::min(grid.steps, (end - grid.start) / grid.step);
  if (from >= to) return values;
  const Coverage gaps{Fill::constant, std::nan(""), false, std::nullopt};
  std::ranges::copy(put_on_grid(series, {grid.start + from * grid.step, grid.step, to - from}, gaps, {}).values,
                    values.begin() + from);
  return values;
}

Duration usual_length(const TimeSeries& series) {
  std::vector<Duration> lengths;
  lengths.reserve(series.observations.size());
  for (const Observation& row : series.observations) lengths.push_back(row.end - row.start);
  std::ranges::sort(lengths);
  return lengths.at(lengths.size() / 2);
}

TimeGrid grid_over(const TimeSeries& series) {
  constexpr std::int64_t most_steps = 50'000'000;
  const Duration step = usual_length(series);
  const TimeGrid grid{series.observations.front().start, step,
                      (series.observations.back().end - series.observations.front().start) / step};
  if (grid.steps > most_steps) {
    throw InputError({series.file, series.observations.back().line}, "the times span more than 50 million periods",
                     "look for a mistyped year");
  }
  return grid;
}

}  // namespace brpsim
