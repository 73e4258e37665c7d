// Rows that give a date and the number of a period in that day.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "scenarios/src/data/wall_times.hpp"

namespace brpsim {

std::optional<int> parse_period_number(std::string_view cell);

// Moves each row from its midnight to its period. Numbers count the time that has passed, so a day may have 92 or 100
// quarter-hours; a day of a clock change that still ends at 96 is numbered by the clock. Throws InputError.
void apply_period_numbers(const Table& table, const TimeColumns& columns, const DataFile& file,
                          std::vector<RowTime>& times);

}  // namespace brpsim
