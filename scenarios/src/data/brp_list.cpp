#include "scenarios/src/data/brp_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/number_column.hpp"

namespace brpsim {
namespace {

Value& key_at(Value& group, const std::string& path, const Location& where) {
  Value* node = &group;
  for (std::size_t from = 0; from <= path.size();) {
    const std::size_t dot = std::min(path.find('.', from), path.size());
    const std::string step = path.substr(from, dot - from);
    from = dot + 1;
    if (const std::size_t digit = step.size() == 1 ? step[0] - '0' : 10; digit < 10 && node != &group) {
      if (!node->is_list())
        *node = {.kind = Value::Kind::list, .key = node->key, .text = {}, .items = {}, .where = where};
      node->items.resize(std::max(node->items.size(), digit + 1));
      node = &node->items[digit];
      continue;
    }
    if (!node->is_record())
      *node = {.kind = Value::Kind::record, .key = node->key, .text = {}, .items = {}, .where = where};
    if (!node->has(step)) node->set(step, {});
    node = node->find(step);
  }
  node->where = where;
  return *node;
}

std::string key_of(const Column& column) {
  std::string key = lower_case(column.name);
  std::ranges::replace(key, ' ', '_');
  return key == "sd" ? "error.sd" : key;
}

// Numbers get the spelling of YAML, whatever decimal mark or percent sign the file has.
std::vector<std::string> texts_of(const Table& table, std::size_t column, DecimalMark mark) {
  std::vector<std::string> texts;
  const bool is_name = key_of(table.columns[column]) == "name";
  bool has_numbers = !is_name;
  for (const Row& row : table.body.rows) {
    const std::string_view cell = row.cell(column);
    has_numbers &= is_missing(cell) || is_number(cell);
    const std::string_view figure = trim(cell.substr(0, cell.size() - 1));
    const std::optional<double> percent = !is_name && cell.ends_with('%')
                                              ? parse_number(figure, figure.find(',') == std::string::npos ? '.' : ',')
                                              : std::nullopt;
    texts.push_back(percent ? fmt::format("{:.12g}", *percent / 100)
                    : !is_name && is_missing(cell) && lower_case(cell) != "none" ? ""
                                                                                 : std::string(cell));
  }
  if (!has_numbers) return texts;
  for (std::size_t row = 0; const double number : read_numbers(table, column, mark)) {
    if (!std::isnan(number)) texts[row] = fmt::format("{}", number);
    ++row;
  }
  return texts;
}

}  // namespace

std::vector<Value> read_brp_list(const DataFile& file, const Value& defaults) {
  CellGrid grid = read_cells(file);
  const auto names_names = [](const Row& row) {
    return std::ranges::any_of(row.cells, [](std::string_view cell) { return lower_case(cell) == "name"; });
  };
  const auto header = std::ranges::find_if(grid.rows, names_names);
  if (header == grid.rows.end())
    throw InputError({grid.file, 1}, "there is no column 'name'", "give the columns name, size_mw and sd");
  const std::size_t header_row = header - grid.rows.begin();
  const auto last_line = grid.rows.back().line;
  const Table table = make_table(std::move(grid), header_row, [&](const Row& row) {
    const auto holds_number = [](std::string_view cell) { return is_number(cell); };
    // "Total" is a BRP's name too, unless it stands in the last row.
    const bool is_named_total = !row.cells.empty() && lower_case(row.cells.front()) == "total" && row.line != last_line;
    return !names_names(row) && (is_named_total || !is_remark(row)) &&
           (row.cells.size() == 1 || std::ranges::any_of(row.cells, holds_number));
  });
  std::vector<Value> groups(table.body.rows.size(), defaults);
  std::set<std::string> keys;
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const std::string key = key_of(table.columns[column]);
    // A spreadsheet or pandas may have saved its row numbers.
    if (column == 0 && (key == "column_1" || key == "unnamed:_0")) continue;
    if (!keys.insert(key).second)
      throw InputError(table.at_header(), "there are two columns for '" + key + "'", "remove one");
    for (std::size_t row = 0; std::string & text : texts_of(table, column, file.decimal)) {
      const Location where = groups[row].where = table.at(table.body.rows[row]);
      Value& group = groups[row++];
      if (text.empty()) continue;
      const bool is_type = key == "learner";
      Value& entry = key_at(group, is_type ? "learner.type" : key, where);
      entry.kind = Value::Kind::text;
      entry.text = std::move(text);
      entry.items.clear();
    }
  }
  for (Value& group : groups) {
    if (Value* error = group.find("error"); error != nullptr && error->is_record() && !error->has("type"))
      error->set("type", Value::of("normal"));
  }
  return groups;
}

}  // namespace brpsim
