#include "scenarios/src/data/serial_date.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>
#include <set>

#include "engine/core/names.hpp"
#include "engine/time/instant.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/grid_builder.hpp"

namespace brpsim {

CellFormat built_in_format(int id) {
  if ((id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || (id >= 50 && id <= 58)) return CellFormat::date;
  return (id >= 18 && id <= 21) || (id >= 45 && id <= 47) ? CellFormat::clock : CellFormat::number;
}

CellFormat format_of_code(std::string_view code) {
  std::string letters;  // without literal text, colours and locales
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"' || code[at] == '[') {
      at = code.find(code[at] == '"' ? '"' : ']', at + 1);
      if (at == std::string_view::npos) break;
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else {
      letters += code[at];
    }
  }
  letters = lower_case(letters);
  if (letters.find(':') == std::string::npos && letters.find_first_of("0#") != std::string::npos) {
    return CellFormat::number;
  }
  if (letters.find_first_of("dy") != std::string::npos && letters != "standard") return CellFormat::date;
  return letters.find_first_of("h:") != std::string::npos ? CellFormat::clock : CellFormat::number;
}

std::optional<std::string> serial_as_text(double days, CellFormat format, bool from_1904) {
  constexpr double year_10000 = 2'957'004;
  constexpr long day = 86'400;
  if (!(days >= 0 && days < year_10000)) return std::nullopt;
  const long seconds = std::lround(days * day);
  const auto clock = [](long time) { return fmt::format("{:02}:{:02}:{:02}", time / 3600, time / 60 % 60, time % 60); };
  if (seconds < day || (format == CellFormat::clock && seconds == day)) return clock(seconds);
  using std::chrono::year;
  const std::chrono::sys_days origin = from_1904 ? year(1904) / 1 / 1 : year(1899) / 12 / 30;
  const std::chrono::year_month_day date = origin + std::chrono::days(seconds / day);
  return fmt::format("{}-{:02}-{:02} {}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()), clock(seconds % day));
}

bool names_a_time(std::string_view header) {
  return has_word(header, {"time", "times", "timestamp", "timestamps", "date", "datetime", "datum", "zeit",
                           "zeitstempel", "tijd", "unix", "epoch", "ts", "start", "end"});
}

std::optional<std::string> unix_time_as_text(std::string_view cell) {
  constexpr double year_2000 = 946'684'800;
  constexpr double year_2100 = 4'102'444'800;
  double seconds = parse_number(cell, '.').value_or(0);
  if (seconds >= year_2100) seconds /= 1000;
  if (seconds < year_2000 || seconds >= year_2100 || std::fmod(seconds, 60) != 0) return std::nullopt;
  return format_instant(Instant(Duration(std::llround(seconds))));
}

CellGrid with_serial_dates_written_out(const CellGrid& grid) {
  constexpr double year_1970 = 25'569;
  constexpr double year_2100 = 73'051;
  GridBuilder builder(grid.file);
  std::set<std::size_t> time_columns;
  bool counts_days = false;
  for (const Row& row : grid.rows) {
    builder.start_row(row.line);
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      std::string cell(row.cells[column]);
      const double days = parse_number(cell, cell.find(',') == std::string::npos ? '.' : ',').value_or(0);
      if (days == 0 && names_a_time(cell)) time_columns.insert(column);
      const bool is_timed = time_columns.contains(column);
      if (is_timed && days >= year_1970 && days < year_2100 && std::lround(days * 86'400) % 60 == 0) {
        cell = serial_as_text(days, CellFormat::date, false).value_or(cell);
        counts_days = true;
      } else if (is_timed || column == 0) {
        cell = unix_time_as_text(cell).value_or(cell);
      }
      builder.set_cell(column, std::move(cell));
    }
  }
  CellGrid written = std::move(builder).finish();
  written.take_traits_of(grid);
  if (counts_days)
    written.notes.emplace_back("the times are numbers, assumed to count days as spreadsheets do from 1900");
  return written;
}

}  // namespace brpsim
