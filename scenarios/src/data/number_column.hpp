#pragma once

#include <vector>

#include "scenarios/src/data/data_file.hpp"
#include "scenarios/src/data/table.hpp"

namespace brpsim {

// One number for each row of the body, NaN where missing. A cell such as 1.234 is read like the other numbers of its
// column, or else of the table. Throws InputError if they do not settle it, and for a cell that is no number.
std::vector<double> read_numbers(const Table& table, std::size_t column, DecimalMark setting);

}  // namespace brpsim
