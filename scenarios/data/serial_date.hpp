// Spreadsheets keep a time as a count of days, and only the cell's number format says that it is one.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace brpsim {

enum class CellFormat { number, date, clock };

CellFormat built_in_format(int id);
CellFormat format_of_code(std::string_view code);

// "2023-01-31 00:15:00" or "00:15:00", to the nearest second; nothing beyond the calendar.
std::optional<std::string> serial_as_text(double days, CellFormat format, bool from_1904);

}  // namespace brpsim
