// A column of words, such as Surplus and Deficit, that gives the volumes beside it their sign.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "scenarios/src/data/table.hpp"

namespace brpsim {

// Positive for a surplus; NaN where the cell is missing; nothing for any other text.
std::optional<double> sign_in(std::string_view cell);

// To one value for each row. Throws InputError where the word is unknown or contradicts the value.
void apply_signs(const Table& table, std::size_t direction_column, std::vector<double>& values);

}  // namespace brpsim
