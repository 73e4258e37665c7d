#pragma once

#include <cstddef>
#include <string>

#include "scenarios/src/data/cell_grid.hpp"

namespace brpsim {

inline constexpr std::size_t most_rows = 5'000'000;
inline constexpr std::size_t most_columns = 20'000;
inline constexpr std::size_t most_cells = 100'000'000;

// Splits decoded text at the separator that its `sep=` line names, or else at the comma, semicolon, tab or pipe that
// fits best. Throws InputError for an open quote and beyond the limits.
CellGrid split_csv(std::string text, const std::string& file);

}  // namespace brpsim
