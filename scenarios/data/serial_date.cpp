#include "scenarios/data/serial_date.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>

#include "engine/core/names.hpp"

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

}  // namespace brpsim
