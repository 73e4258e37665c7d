// Values over intervals of time, and how they are put on a simulation's grid of periods.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/time/instant.hpp"

namespace brpsim {

struct Observation {
  Instant start;
  Instant end;
  double value = 0;  // NaN where missing
  int line = 0;      // in the file it came from
};

struct TimeSeries {
  std::string file;
  std::string name;
  std::vector<Observation> observations;  // oldest first, never overlapping
  std::string unit = {};                  // as the file has it
  bool sign_is_known = false;
  std::string area = {};  // if the file names one
};

struct TimeGrid {
  Instant start;
  Duration step{};
  std::int64_t steps = 0;
};

enum class Fill { none, previous, linear, constant };

// What a scenario allows where a series has no value.
struct Coverage {
  Fill fill = Fill::none;  // for gaps inside the series; it never extends either end
  double fill_value = 0;
  bool repeat = false;                   // start over from the grid's start when the series runs out,
  std::optional<Duration> repeat_after;  // or after this long
};

struct GridValues {
  std::vector<double> values;  // step s has values[s % size]: a repeated series is held once
  std::int64_t filled_steps = 0;
};

// The time-weighted mean of the series over each step. Throws InputError, at `named_at` or at the line of the gap,
// for a step that the series does not cover.
GridValues put_on_grid(const TimeSeries& series, const TimeGrid& grid, const Coverage& coverage,
                       const Location& named_at);

// The same means, but NaN for a step that the series does not cover.
std::vector<double> sample_with_gaps(const TimeSeries& series, const TimeGrid& grid);

// The median length of the observations, of which there must be some, and steps of that length over all of them.
Duration usual_length(const TimeSeries& series);
TimeGrid grid_over(const TimeSeries& series);

}  // namespace brpsim
