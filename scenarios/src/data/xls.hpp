#pragma once

#include <string>
#include <string_view>

#include "scenarios/src/data/cell_grid.hpp"

namespace brpsim {

// As split_xlsx, for the binary workbooks of Excel up to 2003.
CellGrid split_xls(std::string_view bytes, const std::string& file, const std::string& sheet);

}  // namespace brpsim
