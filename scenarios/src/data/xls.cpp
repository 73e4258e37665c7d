#include "scenarios/src/data/xls.hpp"

#include <fmt/format.h>
#include <freexl.h>
#include <unistd.h>

#include <sstream>

#include "engine/core/error.hpp"
#include "engine/core/invariant.hpp"
#include "engine/parallel/child_process.hpp"
#include "engine/platform/platform.hpp"
#include "scenarios/src/data/grid_builder.hpp"
#include "scenarios/src/data/sheets.hpp"

namespace brpsim {
namespace {

std::string xls_cell_text(const FreeXL_CellValue& cell) {
  switch (cell.type) {
    case FREEXL_CELL_NULL:
      return "";
    case FREEXL_CELL_INT:
      return std::to_string(cell.value.int_value);
    case FREEXL_CELL_DOUBLE:
      return beyond_doubt(fmt::format("{}", cell.value.double_value));
    case FREEXL_CELL_DATETIME:
    case FREEXL_CELL_TIME: {
      // FreeXL cuts fractions of a second off, so 00:15 can come as 00:14:59. The reader of times rounds this up.
      const std::string_view text = cell.value.text_value;
      return std::string(text) + (text.ends_with(":59") ? ".9" : "");
    }
    default:
      return cell.value.text_value;
  }
}

// Each sheet's name, and then each of its cells, as "sheet row column text" with a zero byte after it. A name has row
// 0.
std::string list_xls_cells(std::string_view bytes) {
  const void* book = nullptr;
  unsigned sheets = 0;
  unsigned password = 0;
  ensure(freexl_open(path_to_copy_of(bytes).c_str(), &book) == FREEXL_OK &&
             freexl_get_info(book, FREEXL_BIFF_PASSWORD, &password) == FREEXL_OK &&
             password != FREEXL_BIFF_OBFUSCATED && freexl_get_info(book, FREEXL_BIFF_SHEET_COUNT, &sheets) == FREEXL_OK,
         "the workbook does not open");
  std::string list;
  for (unsigned sheet = 0; sheet < sheets; ++sheet) {
    const char* name = nullptr;
    unsigned rows = 0;
    unsigned short columns = 0;
    const auto index = static_cast<unsigned short>(sheet);
    ensure(freexl_get_worksheet_name(book, index, &name) == FREEXL_OK &&
               freexl_select_active_worksheet(book, index) == FREEXL_OK &&
               freexl_worksheet_dimensions(book, &rows, &columns) == FREEXL_OK,
           "a sheet does not open");
    list += fmt::format("{} 0 0 {}{}", sheet, name != nullptr ? name : "", '\0');
    for (unsigned row = 0; row < rows; ++row) {
      for (unsigned short column = 0; column < columns; ++column) {
        FreeXL_CellValue cell;
        if (freexl_get_cell_value(book, row, column, &cell) == FREEXL_OK && cell.type != FREEXL_CELL_NULL)
          list += fmt::format("{} {} {} {}{}", sheet, row + 1, column, xls_cell_text(cell), '\0');
      }
    }
  }
  return list;
}

}  // namespace

// FreeXL trusts the sizes and links in a file, so it works in a process of its own.
CellGrid split_xls(std::string_view bytes, const std::string& file, const std::string& sheet) {
  const std::chrono::duration<double> patience(5 + static_cast<double>(bytes.size()) / 2e5);
  const ChildResult listed = run_in_child([bytes] { return list_xls_cells(bytes); }, patience);
  if (listed.ending != ChildResult::Ending::finished || listed.bytes.empty()) {
    throw InputError({file}, "this binary workbook is damaged, or has a password",
                     "open it in a spreadsheet program and save it as xlsx, with no password");
  }
  std::vector<Sheet> sheets;
  std::shared_ptr<GridBuilder> grid;
  std::istringstream list(listed.bytes);
  int last_row = 0;
  std::string text;
  for (int index = 0, row = 0, column = 0; list >> index >> row >> column && std::getline(list.ignore(), text, '\0');) {
    if (row == 0) {
      grid = std::make_shared<GridBuilder>(file);
      sheets.push_back({.name = text, .read = [grid] { return std::move(*grid).finish(); }});
    } else {
      if (row != last_row) grid->start_row(row);
      grid->set_cell(static_cast<std::size_t>(column), text);
    }
    last_row = row;
  }
  return choose_sheet(sheets, sheet, file);
}

}  // namespace brpsim
