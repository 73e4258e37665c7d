#include "scenarios/src/data/stated_units.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/units.hpp"

namespace brpsim {
namespace {

bool names_currency(const std::string& name) {
  return has_word(name, {"currency", "währung", "valuta", "devise", "waluta"});
}

bool names_unit(const std::string& name) {
  return has_word(name, {"unit", "units", "einheit", "eenheid", "enhet", "unité", "uom"});
}

}  // namespace

StatedUnits::StatedUnits(const Table& table) {
  for (const std::string& title : table.titles) {
    const std::size_t colon = title.find(':');
    // "Volumes in kWh" and "Prices (EUR/MWh)" speak of the columns; "Battery 20 kWh" does not.
    for (const std::string_view mark : {" in ", "(", "["}) {
      const std::size_t at = title.rfind(mark);
      const std::string rest = at == std::string::npos ? "" : title.substr(at + mark.size());
      const std::string unit = std::ranges::any_of(rest, is_digit) || rest.size() > 12 ? "" : unit_in(rest);
      if (unit.find('W') != std::string::npos) unit_ = unit;
    }
    if (colon != std::string::npos) take(title.substr(0, colon), trim(std::string_view(title).substr(colon + 1)));
  }
  const std::vector<Row>& rows = table.body.rows;
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const std::string& name = table.columns[column].name;
    if (!names_currency(name) && !names_unit(name)) continue;
    const auto first = std::ranges::find_if(rows, [&](const Row& row) { return !is_missing(row.cell(column)); });
    // A column "Unit" may also name power plants.
    if (first == rows.end() || is_number(first->cell(column)) ||
        (!names_currency(name) && unit_in(first->cell(column)).empty()))
      continue;
    for (const Row& row : rows) {
      if (is_missing(row.cell(column)) || row.cell(column) == first->cell(column)) continue;
      throw InputError(table.at(row),
                       fmt::format("{} changes from {} to {}", names_currency(name) ? "'" + name + "'" : "the unit",
                                   quote_cell(first->cell(column)), quote_cell(row.cell(column))),
                       fmt::format("keep the rows of one unit, as with --where '{}={}'", name, row.cell(column)));
    }
    take(name, first->cell(column));
  }
}

void StatedUnits::take(const std::string& name, std::string_view value) {
  const std::string unit = unit_in(value);
  if (names_currency(name)) {
    currency_ = currency_of(unit);
    if (currency_.empty()) currency_ = currency_of(std::string(value));
  } else if (names_unit(name) && !unit.empty()) {
    (has_word(name, {"price"}) && !is_price_unit(unit) ? price_per_ : unit_) = unit;
  }
}

std::string StatedUnits::of(const Column& column) const {
  std::string unit = unit_in(column.unit);
  if (unit.empty()) unit = unit_in(column.name);
  if (!currency_.empty() && unit.starts_with("money/")) return currency_ + unit.substr(unit.find('/'));
  if (!unit.empty()) return unit;
  const bool is_price = has_word(column.name, {"price", "preis", "prijs", "pris", "prix", "currency"});
  if (!currency_.empty() && (is_price || unit_.empty())) {
    const bool per_mwh = has_word(column.name, {"currency"});
    return per_mwh              ? currency_ + "/MWh"
           : price_per_.empty() ? (is_price ? currency_ : "")
                                : currency_ + "/" + price_per_;
  }
  return is_price && !is_price_unit(unit_) ? "" : unit_;
}

}  // namespace brpsim
