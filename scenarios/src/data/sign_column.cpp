#include "scenarios/src/data/sign_column.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"

namespace brpsim {

std::optional<double> sign_in(std::string_view cell) {
  if (is_missing(cell)) return std::numeric_limits<double>::quiet_NaN();
  const std::string word = lower_case(cell);
  if (word == "surplus" || word == "excess" || word == "long") return 1;
  if (word == "deficit" || word == "shortage" || word == "short") return -1;
  return word == "balanced" || word == "balance" ? std::optional(0.0) : std::nullopt;
}

void apply_signs(const Table& table, std::size_t direction_column, std::vector<double>& values) {
  for (std::size_t index = 0; index < values.size(); ++index) {
    const Row& row = table.body.rows[index];
    const std::optional<double> sign = sign_in(row.cell(direction_column));
    if (!sign || (values[index] < 0 && *sign > 0)) {
      throw InputError(table.at(row),
                       fmt::format("{} does not tell the sign of the volume {}", quote_cell(row.cell(direction_column)),
                                   values[index]),
                       "write Surplus, Deficit or Balanced beside a volume with no sign");
    }
    if (values[index] != 0) values[index] = std::abs(values[index]) * *sign;
  }
}

}  // namespace brpsim
