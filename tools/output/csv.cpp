#include "tools/output/csv.hpp"

#include <fmt/format.h>

#include <cmath>

namespace brpsim {

std::string csv_text(const std::string& text) {
  const std::size_t first = text.find_first_not_of(' ');
  const bool formula =
      first != std::string::npos && std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
  if (!formula && text.find_first_of("\",;\t\r\n") == std::string::npos) return text;
  std::string quoted = formula ? "\"'" : "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

std::string csv_number(double number) { return std::isnan(number) ? "" : fmt::format("{}", number + 0.0); }

}  // namespace brpsim
