#include "scenarios/src/data/row_selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/stamp.hpp"

namespace brpsim {
namespace {

// "1" is a piece of "Sequence 1", and "DE-LU" of "BZN|DE-LU", but "NO1" is none of "NO10".
bool has_piece(const std::string& text, const std::string& piece) {
  const auto joins = [&](std::size_t at) {
    return at < text.size() && (is_letter(text[at]) || is_digit(text[at]) || text[at] == '-');
  };
  for (std::size_t at = text.find(piece); at != std::string::npos; at = text.find(piece, at + 1)) {
    if (!joins(at - 1) && !joins(at + piece.size())) return true;
  }
  return false;
}

std::string some_values(std::vector<std::string> values) {
  constexpr std::size_t most = 12;
  const bool are_more = values.size() > most;
  values.resize(std::min(values.size(), most));
  for (std::string& value : values) value = quote_cell(value);
  return fmt::format("{}{}", fmt::join(values, ", "), are_more ? ", ..." : "");
}

std::vector<std::string> distinct_cells(std::span<const Row> rows, std::size_t column) {
  std::set<std::string_view> cells;
  for (const Row& row : rows) cells.insert(row.cell(column));
  return {cells.begin(), cells.end()};
}

bool holds_data(const Row& row) {
  return std::ranges::any_of(row.cells, [](std::string_view cell) { return is_number(cell) || parse_time(cell); });
}

bool names_a_label(const std::string& header) {
  return has_word(header,
                  {"sequence", "id", "area", "zone", "type", "product", "category", "code", "version", "revision"});
}

void select_by(CellGrid& grid, const Condition& condition) {
  std::vector<Row>& rows = grid.rows;
  // The header is the last row that names the column before the data begin.
  std::optional<std::size_t> header;
  std::size_t column = 0;
  for (std::size_t index = 0; index < std::min(rows.size(), sample_rows) && !(header && holds_data(rows[index]));
       ++index) {
    const std::vector<std::string> names(rows[index].cells.begin(), rows[index].cells.end());
    const std::optional<std::size_t> found =
        names.size() > 1 && !holds_data(rows[index]) ? condition.column_among(names) : std::nullopt;
    if (found) std::tie(header, column) = std::pair(index, *found);
  }
  if (!header) return;
  const auto body = std::find_if(rows.begin() + static_cast<std::ptrdiff_t>(*header), rows.end(), holds_data);
  const std::string name(rows[*header].cell(column));
  // "Area" must not pick the numbers under "Control area balance" in another file.
  if (body == rows.end() || (is_number(body->cell(column)) && lower_case(name) != lower_case(condition.column) &&
                             !names_a_label(name.substr(name.rfind(' ') + 1))))
    return;
  const std::set<std::string> kept =
      condition.values_among(distinct_cells({body, rows.end()}, column), name, grid.file);
  rows.erase(
      std::remove_if(body, rows.end(), [&](const Row& row) { return !kept.contains(std::string(row.cell(column))); }),
      rows.end());
  grid.selecting_columns.insert(column);
}

}  // namespace

std::optional<std::size_t> Condition::column_among(const std::vector<std::string>& names) const {
  const std::string wanted = lower_case(column);
  std::optional<std::size_t> by_part;
  for (std::size_t place = 0; place < names.size(); ++place) {
    const std::string name = lower_case(names[place]);
    if (name == wanted) return place;
    if (!by_part && name.find(wanted) != std::string::npos) by_part = place;
  }
  return by_part;
}

std::set<std::string> Condition::values_among(const std::vector<std::string>& present, const std::string& header,
                                              const std::string& file) const {
  *is_used = true;
  std::set<std::string> kept;
  for (const std::string& value : values) {
    std::vector<std::string> whole;
    std::vector<std::string> in_part;
    for (const std::string& cell : present) {
      const std::optional<double> number = parse_number(cell, '.');
      if (lower_case(cell) == lower_case(value) || (number && number == parse_number(value, '.')))
        whole.push_back(cell);
      if (!number && !value.empty() && has_piece(lower_case(cell), lower_case(value))) in_part.push_back(cell);
    }
    if (whole.empty() && in_part.size() != 1) {
      throw InputError({file},
                       fmt::format("{} is {} of '{}'", quote_cell(value),
                                   in_part.empty() ? "no value" : "part of several values", header),
                       "give one of " + some_values(in_part.empty() ? present : in_part));
    }
    for (const std::string& cell : whole.empty() ? in_part : whole) kept.insert(cell);
  }
  return kept;
}

void select_rows(CellGrid& grid, const std::vector<Condition>& conditions) {
  for (const Condition& condition : conditions) select_by(grid, condition);
}

void refuse_unused_conditions(const DataFile& file) {
  for (const Condition& condition : file.where) {
    if (*condition.is_used) continue;
    throw InputError(file.named_at, fmt::format("no file has a column '{}' to pick rows by", condition.column),
                     "give its header in `where`; without that, the error names the column that tells rows apart");
  }
}

InputError told_apart_by(const std::string& column, const std::vector<std::string>& values, const std::string& cause,
                         const Location& where) {
  return {where, fmt::format("{}, which '{}' tells apart: {}", cause, column, some_values(values)),
          fmt::format("pick one, as in --where '{0}={1}', or in a scenario with where: {{'{0}': '{1}'}}", column,
                      values.front())};
}

void refuse_mixed_series(const Table& table, const TimeColumns& times) {
  const std::vector<Row>& rows = table.body.rows;
  std::map<std::array<std::string_view, 3>, const Row*> first_at;
  std::vector<std::size_t> differing(table.columns.size());
  std::size_t repeats = 0;
  const Row* first_repeat = nullptr;
  for (const Row& row : rows) {
    const auto cell = [&](std::optional<std::size_t> column) { return column ? row.cell(*column) : ""; };
    const auto [first, is_new] =
        first_at.emplace(std::array{row.cell(times.stamp), cell(times.clock), cell(times.period_number)}, &row);
    if (is_new) continue;
    if (repeats++ == 0) first_repeat = &row;
    for (const std::size_t column : times.others)
      differing[column] += row.cell(column) != first->second->cell(column) ? 1 : 0;
  }
  // The hour that the clock shows twice repeats some times too, so not quite all rows need differ.
  std::optional<std::size_t> best;
  for (const std::size_t column : times.others) {
    const bool is_label = names_a_label(table.columns[column].name) ||
                          std::ranges::none_of(rows, [&](const Row& row) { return is_number(row.cell(column)); });
    if (is_label && 2 * differing[column] > repeats && (!best || differing[column] > differing[*best])) best = column;
  }
  if (best)
    throw told_apart_by(table.columns[*best].name, distinct_cells(rows, *best), "several rows share a time",
                        table.at(*first_repeat));
}

}  // namespace brpsim
