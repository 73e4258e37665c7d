// From the times a file writes to instants, through the hour that spring skips and the one that autumn doubles.
#pragma once

#include <optional>
#include <vector>

#include "scenarios/src/data/wall_times.hpp"

namespace brpsim {

// What the file says wins, except that "CET" may mean UTC+1 all year, which only the user can know.
std::optional<TimeZone> zone_for(const std::optional<TimeZone>& stated, const DataFile& file);

// One for each row of the body; nothing for a time that the clock skips. Throws InputError if the zone is unknown, or
// if the order of the rows does not tell the two passes of a doubled hour apart.
std::vector<std::optional<Instant>> to_instants(const Table& table, const TimeColumns& columns,
                                                const std::vector<RowTime>& times, const DataFile& file,
                                                bool stamps_are_ends);

}  // namespace brpsim
