#include "scenarios/src/data/sheets.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/error.hpp"
#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"

namespace brpsim {
namespace {

// Which a sheet of notes does not.
bool sheet_has_numbers(const CellGrid& grid) {
  int rows = 0;
  return std::any_of(grid.rows.begin(), grid.rows.end(), [&](const Row& row) {
    return row.cells.size() > 1 && std::any_of(row.cells.begin(), row.cells.end(), is_number) && ++rows > 1;
  });
}

CellGrid only_table(const std::vector<Sheet>& sheets, const std::string& file) {
  CellGrid chosen;
  for (const Sheet& sheet : sheets) {
    if (sheet.hidden) continue;
    CellGrid grid = sheet.read();
    if (sheet_has_numbers(grid) && sheet_has_numbers(chosen)) {
      throw InputError({file}, "several sheets of the workbook hold numbers",
                       fmt::format("set `sheet` to one of '{}'", fmt::join(names_of(sheets), "', '")));
    }
    if (chosen.rows.empty() || sheet_has_numbers(grid)) chosen = std::move(grid);
  }
  return chosen;
}

}  // namespace

CellGrid choose_sheet(const std::vector<Sheet>& sheets, const std::string& wanted, const std::string& file) {
  const auto named =
      std::ranges::find_if(sheets, [&](const Sheet& one) { return lower_case(one.name) == lower_case(wanted); });
  if (!wanted.empty() && named == sheets.end())
    throw InputError({file}, fmt::format("the workbook has no sheet '{}'", wanted),
                     suggest_name(wanted, names_of(sheets)));
  CellGrid grid = wanted.empty() ? only_table(sheets, file) : named->read();
  if (grid.rows.empty()) throw InputError({file}, "the sheet is empty", "export it again, or set `sheet` to another");
  return grid;
}

}  // namespace brpsim
