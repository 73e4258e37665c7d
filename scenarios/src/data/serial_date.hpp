// Spreadsheets keep a time as a count of days, and only the cell's number format says that it is one.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "scenarios/src/data/cell_grid.hpp"

namespace brpsim {

enum class CellFormat { number, date, clock };

CellFormat built_in_format(int id);
CellFormat format_of_code(std::string_view code);

// "2023-01-31 00:15:00" or "00:15:00", to the nearest second; nothing beyond the calendar.
std::optional<std::string> serial_as_text(double days, CellFormat format, bool from_1904);

bool names_a_time(std::string_view header);
// "2023-01-31T00:15:00Z" for seconds or milliseconds since 1970, if they make a whole minute from 2000 to 2099.
std::optional<std::string> unix_time_as_text(std::string_view cell);

// For a grid that has lost its date formats: writes out Unix times, and the counts of days under a header such as
// "time". One that is not a whole minute from 1970 to 2099 has been rounded or is no date, and stays as it is.
CellGrid with_serial_dates_written_out(const CellGrid& grid);

}  // namespace brpsim
