// A grid of cells understood as named columns and rows of data.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/error.hpp"
#include "scenarios/src/data/cell_grid.hpp"
#include "scenarios/src/data/data_file.hpp"

namespace brpsim {

// How far down the header may lie, and how many rows are looked at to tell what a column holds.
inline constexpr std::size_t sample_rows = 200;

struct Column {
  std::string name;
  std::string unit;  // from the rows of units under the header

  [[nodiscard]] std::string label() const { return unit.empty() ? name : name + " " + unit; }
};

struct Table {
  CellGrid body;
  std::vector<Column> columns;
  std::vector<std::string> titles;  // the rows above the header
  int header_line = 0;

  [[nodiscard]] Location at(const Row& row) const { return {body.file, row.line}; }
  [[nodiscard]] Location at_header() const { return {body.file, header_line}; }
};

// The cells of the user's file: CSV, a workbook, XML or JSON, whatever its name. Only the rows that meet its
// conditions.
CellGrid read_cells(const DataFile& file);

// Whether a row holds nothing but units and formats: "MW", "[EUR/MWh]", "UTC".
bool is_unit_row(const Row& row);

// Whether a row opens with "#", "Total" or the like.
bool is_remark(const Row& row);

// Leaves out titles, units, repeated headers, notes and footers. Any other row that is not a record stays in the
// body, for the caller to refuse. With no header, the columns are named "column 1" and so on.
Table make_table(CellGrid grid, std::optional<std::size_t> header_row,
                 const std::function<bool(const Row&)>& is_record);

// The column with that whole header, or else the only one of `candidates` with `name` in its header. Throws InputError.
std::size_t find_column(const Table& table, const std::string& name, const std::vector<std::size_t>& candidates,
                        const Location& named_at);

// "'Belgien', 'Frankreich'"
std::string list_columns(const Table& table, const std::vector<std::size_t>& columns);

}  // namespace brpsim
