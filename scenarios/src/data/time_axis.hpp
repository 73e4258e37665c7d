// The interval of time that each row of a table stands for.
#pragma once

#include <vector>

#include "scenarios/src/data/time_columns.hpp"

namespace brpsim {

struct RowInterval {
  std::size_t row = 0;  // in the table's body
  Instant start;
  Instant end;
};

struct TimeAxis {
  std::vector<RowInterval> intervals;     // oldest first; neighbours are the same interval or do not overlap
  std::vector<std::size_t> skipped_rows;  // at times that the clock skips in spring
  bool skips_in_full_days = false;        // there are such rows, and every day has rows for 24 hours
  bool stamps_are_ends = false;
  bool needs_zone = false;  // some time has no offset of its own
};

// Throws InputError for times that are invalid, ambiguous or overlap.
TimeAxis read_time_axis(const Table& table, const TimeColumns& columns, const DataFile& file);

}  // namespace brpsim
