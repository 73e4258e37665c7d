#include "scenarios/src/data/number_column.hpp"

#include <fmt/format.h>

#include <limits>

#include "scenarios/src/data/cell.hpp"

namespace brpsim {
namespace {

// Which decimal marks some cell cannot be read without.
struct MarksSeen {
  bool point = false;
  bool comma = false;

  void add_column(const Table& table, std::size_t column) {
    for (const Row& row : table.body.rows) {
      const bool by_point = parse_number(row.cell(column), '.').has_value();
      const bool by_comma = parse_number(row.cell(column), ',').has_value();
      point = point || (by_point && !by_comma);
      comma = comma || (by_comma && !by_point);
    }
  }
};

// The mark to read a cell by that makes sense with both.
char settle_mark(const Table& table, std::size_t column, const Row& doubtful) {
  if (table.body.mixes_conventions) {
    throw InputError(
        table.at(doubtful),
        fmt::format("{} could have a decimal mark or a thousands mark, as the rows have different separators",
                    quote_cell(doubtful.cell(column))),
        "set `decimal: point` or `decimal: comma` beside `file`, or keep each kind of row in a file of its own");
  }
  MarksSeen seen;
  seen.add_column(table, column);
  if (!seen.point && !seen.comma) {
    for (std::size_t other = 0; other < table.columns.size(); ++other) seen.add_column(table, other);
  }
  if (seen.point != seen.comma) return seen.point ? '.' : ',';

  bool has_comma = seen.comma;
  for (const Row& row : table.body.rows) has_comma = has_comma || row.cell(column).find(',') != std::string_view::npos;
  if (table.body.point_is_usual && !has_comma) return '.';

  const std::string_view cell = doubtful.cell(column);
  throw InputError(
      table.at(doubtful),
      fmt::format("{} in column '{}' could be {} or {}, and the other numbers do not settle it", quote_cell(cell),
                  table.columns[column].name, parse_number(cell, '.').value_or(0), parse_number(cell, ',').value_or(0)),
      "set `decimal: point` or `decimal: comma` beside `file`");
}

}  // namespace

std::vector<double> read_numbers(const Table& table, std::size_t column, DecimalMark setting) {
  std::vector<double> numbers;
  numbers.reserve(table.body.rows.size());
  char settled = 0;
  for (const Row& row : table.body.rows) {
    const std::string_view cell = row.cell(column);
    if (is_missing(cell)) {
      numbers.push_back(std::numeric_limits<double>::quiet_NaN());
      continue;
    }
    const std::optional<double> by_point = setting != DecimalMark::comma ? parse_number(cell, '.') : std::nullopt;
    const std::optional<double> by_comma = setting != DecimalMark::point ? parse_number(cell, ',') : std::nullopt;
    if (!by_point && !by_comma) {
      const bool other_mark = is_number(cell);
      throw InputError(table.at(row),
                       fmt::format("{} in column '{}' is not a number{}", quote_cell(cell), table.columns[column].name,
                                   other_mark ? " with the decimal mark that is set" : ""),
                       other_mark ? "change or remove the `decimal` setting" : "write a finite number there");
    }
    if (by_point && by_comma && *by_point != *by_comma) {
      if (settled == 0) settled = settle_mark(table, column, row);
      numbers.push_back(settled == '.' ? *by_point : *by_comma);
    } else {
      numbers.push_back(by_point ? *by_point : *by_comma);
    }
  }
  return numbers;
}

}  // namespace brpsim
