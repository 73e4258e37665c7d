#pragma once

#include <string>
#include <string_view>

#include "scenarios/src/data/cell_grid.hpp"

namespace brpsim {

// The sheet of that name, or else the only visible one with a table of numbers. Dates and times become ISO text, and
// a row's line is its number in the sheet. Throws InputError.
CellGrid split_xlsx(std::string_view bytes, const std::string& file, const std::string& sheet);

}  // namespace brpsim
