// The cells of a file, with nothing left of its format.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace brpsim {

struct Row {
  int line = 0;
  std::vector<std::string_view> cells;  // trimmed, and not all empty

  // Rows may be short: what they lack is empty.
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
};

struct CellGrid {
  std::string file;
  std::unique_ptr<std::string> storage;  // what the cells point into, at an address that a move does not change
  std::vector<Row> rows;
  bool point_is_usual = false;     // the format suggests that 1.234 is a fraction, unless other cells say otherwise
  bool mixes_conventions = false;  // only some rows are separated by commas, so their numbers cannot settle the others
  bool had_serial_dates = false;
};

}  // namespace brpsim
