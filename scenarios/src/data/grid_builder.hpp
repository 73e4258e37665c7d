// Collects a CellGrid from a format whose cells are not plain pieces of its text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scenarios/src/data/cell_grid.hpp"

namespace brpsim {

class GridBuilder {
 public:
  explicit GridBuilder(std::string file) : file_(std::move(file)) {}

  void start_row(int line);
  // In the latest row. Throws InputError beyond the limits of a table.
  void set_cell(std::size_t column, std::string text);
  // Without its empty rows.
  CellGrid finish() &&;

 private:
  struct Piece {
    std::size_t start = 0;
    std::size_t size = 0;
  };
  struct RowStart {
    int line = 0;
    std::size_t first_cell = 0;
  };

  std::string file_;
  std::string text_;
  std::vector<Piece> cells_;
  std::vector<RowStart> rows_;
};

// A number that its format stores as one, written so that 1.234 cannot be taken for 1234.
std::string beyond_doubt(std::string number);

}  // namespace brpsim
