// Where a table keeps its times.
#pragma once

#include <optional>
#include <vector>

#include "engine/time/zone.hpp"
#include "scenarios/src/data/table.hpp"

namespace brpsim {

struct TimeColumns {
  std::size_t stamp = 0;             // has the date, and perhaps the time of day and the end too
  std::optional<std::size_t> clock;  // the time of day, if apart
  std::optional<std::size_t> end;
  std::optional<std::size_t> end_clock;
  std::optional<std::size_t> zone;            // "CET" or "CEST" in each row
  std::optional<std::size_t> period_number;   // counts the periods of each day, where no time of day is given
  std::optional<std::size_t> resolution;      // "PT15M" in each row, where that changes
  std::optional<Duration> usual_period;       // by the publisher's layout
  DateOrder usual_order = DateOrder::detect;  // likewise
  bool headed_as_start = false;
  bool headed_as_end = false;           // the only stamps there are mark the ends of intervals
  std::optional<TimeZone> stated_zone;  // by the header or a title
  std::vector<std::size_t> others;      // the columns that say nothing of time
};

// Finds the header above the first dated row. Throws InputError if no column holds dates.
Table make_dated_table(CellGrid grid);

TimeColumns find_time_columns(const Table& table);

}  // namespace brpsim
