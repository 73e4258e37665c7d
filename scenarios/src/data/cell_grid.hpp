// The cells of a file, with nothing left of its format.
#pragma once

#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "scenarios/src/data/column_info.hpp"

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
  bool is_one_whole_day = false;
  std::set<std::size_t> selecting_columns = {};  // which `where` picked the rows by
  std::vector<std::string> notes = {};           // what was assumed or left out

  // Where the format itself says what the columns are.
  struct Description {
    std::string layout = {};
    std::string market_zone = {};
    std::string area = {};
    std::vector<Role> roles = {};  // by column
  } described = {};

  // For a grid that was made from the other's cells.
  void take_traits_of(const CellGrid& other) {
    point_is_usual = other.point_is_usual;
    mixes_conventions = other.mixes_conventions;
    selecting_columns = other.selecting_columns;
    notes = other.notes;
  }
};

}  // namespace brpsim
