// The choice of a sheet, for any kind of workbook.
#pragma once

#include <functional>

#include "scenarios/src/data/cell_grid.hpp"

namespace brpsim {

struct Sheet {
  std::string name;
  bool hidden = false;
  std::function<CellGrid()> read;
};

// The sheet of that name, or else the only visible one with a table of numbers. Throws InputError.
CellGrid choose_sheet(const std::vector<Sheet>& sheets, const std::string& wanted, const std::string& file);

}  // namespace brpsim
