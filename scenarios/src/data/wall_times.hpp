// Each row's time as the file writes it, before any zone is applied.
#pragma once

#include <optional>
#include <vector>

#include "scenarios/src/data/stamp.hpp"
#include "scenarios/src/data/time_columns.hpp"

namespace brpsim {

struct RowTime {
  WallTime wall;
  std::optional<Duration> offset;
  const ZoneAbbreviation* abbreviation = nullptr;
  std::optional<Duration> length;  // up to the stated end, which may be wrong where the clock changes
  bool written_as_24h = false;
};

// One for each row of the body. Throws InputError for a row with no valid time, and if nothing settles whether days or
// months come first.
std::vector<RowTime> read_wall_times(const Table& table, const TimeColumns& columns, DateOrder order);

}  // namespace brpsim
