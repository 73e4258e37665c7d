#include "scenarios/src/auction/keyed_table.hpp"

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "engine/parameters/spec.hpp"
#include "scenarios/src/data/number_column.hpp"

namespace brpsim {

KeyedTable::KeyedTable(const std::filesystem::path& path, const Location& named_at,
                       const std::vector<std::string>& required, const std::vector<std::string>& optional) {
  DataFile source;
  source.path = path;
  source.named_at = named_at;
  table_.body = read_cells(source);
  std::vector<Row>& rows = table_.body.rows;
  std::erase_if(rows, [](const Row& row) { return row.cell(0).starts_with('#'); });
  if (rows.empty()) throw InputError({file()}, "the file is empty", "give it a header and rows");
  table_.header_line = rows.front().line;
  std::vector<std::string> known = required;
  known.insert(known.end(), optional.begin(), optional.end());
  for (const std::string_view cell : rows.front().cells) {
    const std::string key = lower_case(cell);
    if (std::ranges::find(known, key) == known.end())
      throw InputError(table_.at_header(), "unknown column '" + std::string(cell) + "'", suggest_name(key, known));
    if (column(key) < table_.columns.size())
      throw InputError(table_.at_header(), "there are two columns '" + key + "'", "remove one");
    table_.columns.push_back({key, ""});
  }
  rows.erase(rows.begin());
  for (const std::string& key : required) {
    if (column(key) == table_.columns.size())
      throw InputError(table_.at_header(), "there is no column '" + key + "'", "add it");
  }
  for (const Row& row : rows) {
    if (!row.cell(table_.columns.size()).empty())
      throw InputError(table_.at(row), "the row has more cells than the header", "quote cells that hold the separator");
  }
}

std::size_t KeyedTable::column(const std::string& key) const {
  return static_cast<std::size_t>(std::ranges::find(table_.columns, key, &Column::name) - table_.columns.begin());
}

std::vector<double> KeyedTable::numbers(const std::string& key, std::optional<double> absent) const {
  std::vector<double> values = column(key) < table_.columns.size()
                                   ? read_numbers(table_, column(key), DecimalMark::detect)
                                   : std::vector<double>(table_.body.rows.size(), std::nan(""));
  for (std::size_t r = 0; r < values.size(); ++r) {
    if (std::abs(values[r]) > Spec::largest) throw InputError(at(r), "'" + key + "' is beyond 1e12", "correct it");
    if (!std::isnan(values[r])) continue;
    if (!absent) throw InputError(at(r), "'" + key + "' is missing", "give a number, or remove the row");
    values[r] = *absent;
  }
  return values;
}

std::string_view KeyedTable::text(std::size_t row, std::size_t column, std::string_view absent) const {
  const std::string_view cell = table_.body.rows[row].cell(column);
  if (cell.empty() && absent.empty())
    throw InputError(at(row), "'" + table_.columns[column].name + "' is missing", "give a name, or remove the row");
  return cell.empty() ? absent : cell;
}

}  // namespace brpsim
