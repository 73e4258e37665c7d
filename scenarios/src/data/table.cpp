#include "scenarios/src/data/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"

namespace brpsim {
namespace {

bool has_text(std::string_view cell) { return !cell.empty(); }

std::string_view first_text(const Row& row) { return *std::find_if(row.cells.begin(), row.cells.end(), has_text); }

bool is_label(std::string_view cell) { return !is_missing(cell) && !is_digit(cell.front()) && !is_number(cell); }

bool is_unit(std::string_view cell) {
  if (is_missing(cell)) return true;
  if (is_digit(cell.front()) || is_number(cell)) return false;
  if ((cell.starts_with('[') && cell.ends_with(']')) || (cell.starts_with('(') && cell.ends_with(')'))) return true;
  // energy-charts labels its units as it labels the axis of its chart.
  if (cell.ends_with("(EUR/MWh, EUR/tCO2)")) return true;
  const std::vector<std::string> words = words_of(cell);
  return std::all_of(words.begin(), words.end(), [](const std::string& word) {
    constexpr std::string_view unit_words =
        " unit units einheit eenheid in per w k m g wh kw mw gw kwh mwh gwh eur euro € gbp £ usd chf dkk nok sek pln "
        "ct cent hz h min s utc gmt cet cest mez mesz eet eest local iso yyyy yy mm dd hh ss tt jjjj text ";
    return unit_words.find(" " + word + " ") != std::string_view::npos;
  });
}

bool same_cells(const Row& one, const Row& other) {
  for (std::size_t column = 0; column < std::max(one.cells.size(), other.cells.size()); ++column) {
    if (lower_case(one.cell(column)) != lower_case(other.cell(column))) return false;
  }
  return true;
}

std::string joined(const Row& row) { return on_one_line(fmt::format("{}", fmt::join(row.cells, " "))); }

void add_units(const Row& row, std::vector<Column>& columns) {
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (is_missing(row.cell(column))) continue;
    columns[column].unit = on_one_line(columns[column].unit + " " + std::string(row.cell(column)));
  }
}

// An unquoted decimal comma in a comma-separated file shows as a cell too many.
void refuse_extra_cells(const Table& table) {
  const std::size_t width = table.columns.size();
  for (const Row& row : table.body.rows) {
    if (row.cells.size() <= width || std::none_of(row.cells.begin() + width, row.cells.end(), has_text)) continue;
    throw InputError(table.at(row),
                     fmt::format("this row has {} cells, but the table has {} columns", row.cells.size(), width),
                     "put quotes around cells that hold the separator, such as \"1,5\", or name every column");
  }
}

std::string comparable(std::string name) {
  simplify_typography(name);
  return lower_case(on_one_line(name));
}

}  // namespace

bool is_unit_row(const Row& row) {
  const auto rest = row.cells.begin() + 1;
  if (!std::all_of(rest, row.cells.end(), is_unit)) return false;
  // "time, MW" is a header, but "time, MW, MW" names no columns.
  const auto repeats = [](std::string_view one, std::string_view next) { return !is_missing(one) && one == next; };
  return is_unit(row.cells.front()) || std::adjacent_find(rest, row.cells.end(), repeats) != row.cells.end();
}

bool is_remark(const Row& row) {
  const std::string_view first = first_text(row);
  if (!is_label(first)) return false;
  if (first.starts_with('#')) return true;
  // The whole cell, since TotalEnergies is a provider.
  const std::string label = lower_case(first.substr(0, first.find(':')));
  constexpr std::array summaries{"total",   "totals", "subtotal", "grand total", "sum",
                                 "average", "mean",   "summe",    "gesamt",      "totaal"};
  return std::find(summaries.begin(), summaries.end(), label) != summaries.end();
}

Table make_table(CellGrid grid, std::optional<std::size_t> header_row,
                 const std::function<bool(const Row&)>& is_record) {
  std::vector<Row> rows = std::exchange(grid.rows, {});
  Table table{std::move(grid), {}, {}, 0};

  auto body = rows.begin();
  if (header_row) {
    std::transform(body, body + *header_row, std::back_inserter(table.titles), joined);
    const Row& header = rows[*header_row];
    table.header_line = header.line;
    for (const std::string_view cell : header.cells) table.columns.push_back({on_one_line(cell), ""});
    for (body += *header_row + 1; body != rows.end() && !is_record(*body) && is_unit_row(*body); ++body) {
      add_units(*body, table.columns);
    }
  } else {
    body = std::find_if(body, rows.end(), is_record);
    std::transform(rows.begin(), body, std::back_inserter(table.titles), joined);
    if (body != rows.end()) table.columns.resize(body->cells.size());
  }
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    if (table.columns[column].name.empty()) table.columns[column].name = fmt::format("column {}", column + 1);
  }

  const auto footer = std::find_if(rows.rbegin(), rows.rend(), is_record).base();
  for (auto row = body; row != rows.end(); ++row) {
    if (!is_record(*row)) {
      const bool alone = std::count_if(row->cells.begin(), row->cells.end(), has_text) == 1;
      const bool is_note = is_label(first_text(*row)) && (alone || row >= footer);
      const auto repeats = [&](const Row& heading) { return same_cells(*row, heading); };
      if (is_note || is_remark(*row) || std::any_of(rows.begin(), body, repeats)) continue;
    }
    table.body.rows.push_back(std::move(*row));
  }
  if (table.body.rows.empty()) {
    throw InputError(table.at_header(), "there are no rows of data under the header",
                     "export or download the file again");
  }
  refuse_extra_cells(table);
  return table;
}

std::size_t find_column(const Table& table, const std::string& name, const std::vector<std::size_t>& candidates,
                        const Location& named_at) {
  const std::string wanted = comparable(name);
  std::vector<std::size_t> exact;
  std::vector<std::size_t> whole;
  std::vector<std::size_t> before_unit;  // "Price" is all of "Price [EUR]" but only a part of "Price cap [EUR]"
  std::vector<std::size_t> partial;
  std::vector<std::string> names;
  for (const std::size_t column : candidates) {
    const std::string header = comparable(table.columns[column].name);
    const std::string label = comparable(table.columns[column].label());
    const std::string_view stem = trim(std::string_view(header).substr(0, header.find('[')));
    if (table.columns[column].name == name) exact.push_back(column);
    if (header == wanted || label == wanted) whole.push_back(column);
    if (stem == wanted) before_unit.push_back(column);
    if (label.find(wanted) != std::string::npos) partial.push_back(column);
    names.emplace_back(
        trim(std::string_view(table.columns[column].name).substr(0, table.columns[column].name.find('[', 1))));
  }
  for (const auto* matches : {&exact, &whole, &before_unit, &partial}) {
    if (matches->size() == 1) return matches->front();
    if (matches->empty()) continue;
    throw InputError(named_at,
                     fmt::format("'{}' fits {} columns of {}: {}", name, matches->size(), table.at_header().text(),
                                 list_columns(table, *matches)),
                     "give more of the header in `column`; if headers are the same, rename one");
  }
  throw InputError(named_at, fmt::format("{} has no column of values named '{}'", table.at_header().text(), name),
                   did_you_mean(name, names) + "Its columns of values: " + list_columns(table, candidates));
}

std::string list_columns(const Table& table, const std::vector<std::size_t>& columns) {
  constexpr std::size_t most_listed = 30;
  std::vector<std::string> names;
  for (const std::size_t column : columns) {
    if (names.size() < most_listed) names.push_back(quote_cell(table.columns[column].name));
  }
  return fmt::format("{}{}", fmt::join(names, ", "), columns.size() > most_listed ? ", ..." : "");
}

}  // namespace brpsim
