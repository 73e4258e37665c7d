#include "scenarios/src/data/grid_builder.hpp"

#include <fmt/format.h>

#include "engine/core/error.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/csv.hpp"
#include "scenarios/src/data/text_file.hpp"

namespace brpsim {

void GridBuilder::start_row(int line) {
  if (!rows_.empty() && rows_.back().first_cell == cells_.size()) rows_.pop_back();
  rows_.push_back({line, cells_.size()});
}

void GridBuilder::set_cell(std::size_t column, std::string text) {
  simplify_typography(text);
  std::erase(text, '\r');
  const std::string_view cell = trim(text);
  if (cell.empty()) return;
  const std::size_t index = rows_.back().first_cell + column;
  if (column >= most_columns || rows_.size() > most_rows || index >= most_cells ||
      text_.size() + cell.size() > largest_file_bytes) {
    throw InputError({file_, rows_.back().line},
                     fmt::format("the table is beyond the limits of {} rows, {} columns, {} cells and {} MB of text",
                                 most_rows, most_columns, most_cells, largest_file_bytes >> 20),
                     "keep only the rows and columns that you need");
  }
  if (index >= cells_.size()) cells_.resize(index + 1);
  cells_[index] = {text_.size(), cell.size()};
  text_ += cell;
}

CellGrid GridBuilder::finish() && {
  start_row(0);  // marks where the last row ends
  CellGrid grid{std::move(file_), std::make_unique<std::string>(std::move(text_)), {}, true};
  grid.rows.resize(rows_.size() - 1);
  for (std::size_t index = 0; index < grid.rows.size(); ++index) {
    Row& row = grid.rows[index];
    row.line = rows_[index].line;
    row.cells.reserve(rows_[index + 1].first_cell - rows_[index].first_cell);
    for (std::size_t cell = rows_[index].first_cell; cell < rows_[index + 1].first_cell; ++cell) {
      row.cells.push_back(std::string_view(*grid.storage).substr(cells_[cell].start, cells_[cell].size));
    }
  }
  return grid;
}

std::string beyond_doubt(std::string number) {
  if (number.size() > 4 && number[number.size() - 4] == '.' && parse_number(number, ',')) number += '0';
  return number;
}

}  // namespace brpsim
