#include "scenarios/src/data/ladder_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/ladder_layouts.hpp"

namespace brpsim {
namespace {

constexpr const char* layout_advice = "give the file one header row with the columns direction, mw and price";

bool names_price(std::string_view header) {
  return has_word(header, {"price", "prices", "preis", "arbeitspreis", "prijs", "prix", "cost", "eur", "euro", "€"});
}

bool names_volume(std::string_view header) {
  return !names_price(header) && has_word(header, {"mw", "volume", "volumen", "quantity", "qty", "capacity", "power",
                                                   "amount", "size", "menge", "leistung", "vermogen"});
}

bool names_direction(std::string_view header) {
  return has_word(header, {"direction", "dir", "side", "richtung", "richting"});
}

std::vector<std::size_t> columns_named(const Row& header, bool (*names_it)(std::string_view)) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    if (names_it(header.cells[column])) columns.push_back(column);
  }
  return columns;
}

// Of several that could be meant, the one with the plain name wins.
std::size_t only_column(const Row& header, const std::vector<std::size_t>& columns, std::string_view plain_name,
                        const std::string& file) {
  if (columns.size() == 1) return columns.front();
  const auto is_plain = [&](std::size_t column) { return lower_case(header.cells[column]) == plain_name; };
  if (std::count_if(columns.begin(), columns.end(), is_plain) == 1) {
    return *std::find_if(columns.begin(), columns.end(), is_plain);
  }
  throw InputError({file, header.line},
                   fmt::format("both {} and {} could be the bids' {}", quote_cell(header.cells[columns[0]]),
                               quote_cell(header.cells[columns[1]]), plain_name),
                   fmt::format("name the right column, and no other, '{}'", plain_name));
}

// The last row that names a volume and a price before the numbers begin, since a title may name them too.
std::size_t find_header(const CellGrid& grid) {
  std::optional<std::size_t> header;
  for (std::size_t index = 0; index < std::min(grid.rows.size(), sample_rows); ++index) {
    const Row& row = grid.rows[index];
    if (header && std::any_of(row.cells.begin(), row.cells.end(), is_number)) break;
    if (header && is_unit_row(row)) continue;
    if (!columns_named(row, names_volume).empty() && !columns_named(row, names_price).empty()) header = index;
  }
  if (header) return *header;
  const Row& first = grid.rows.front();
  throw InputError({grid.file, first.line},
                   fmt::format("no header names both a volume (mw) and a price; the first row is {}",
                               quote_cell(fmt::format("{}", fmt::join(first.cells, ", ")))),
                   layout_advice);
}

// Under whatever header: to overlook it would put both sides' bids on one ladder.
std::optional<std::size_t> column_of_directions(const Table& table) {
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const auto states_one = [&](const Row& row) {
      return row.cell(column) != "-" && parse_direction(row.cell(column));
    };
    if (std::any_of(table.body.rows.begin(), table.body.rows.end(), states_one)) return column;
  }
  return std::nullopt;
}

void refuse_other_units(const LadderTable& ladder) {
  const Table& table = ladder.table;
  const std::string volume = lower_case(table.columns[ladder.mw].label());
  const std::string price = lower_case(table.columns[ladder.price].label());
  if (has_word(volume, {"kw", "gw", "kwh", "mwh", "gwh", "cumulative", "cumulated", "cum"})) {
    throw InputError(table.at_header(),
                     quote_cell(table.columns[ladder.mw].label()) + " is not each bid's own volume in MW",
                     "convert the column and name it 'mw'");
  }
  if (has_word(price, {"kwh", "gwh", "ct", "cent", "cents"})) {
    throw InputError(table.at_header(), quote_cell(table.columns[ladder.price].label()) + " is not a price per MWh",
                     "convert the column and name it 'price'");
  }
}

}  // namespace

std::optional<Direction> parse_direction(std::string_view cell) {
  const bool up = cell == "+" || has_word(cell, {"up", "upward", "upwards", "pos", "positive", "positiv"});
  const bool down = cell == "-" || has_word(cell, {"down", "downward", "downwards", "neg", "negative", "negativ"});
  // POS_08_12 is a product for some hours only.
  if (up == down || std::any_of(cell.begin(), cell.end(), is_digit)) return std::nullopt;
  return up ? Direction::up : Direction::down;
}

bool is_own_ladder_header(const Row& row) {
  return !columns_named(row, names_volume).empty() && !columns_named(row, names_price).empty() &&
         !columns_named(row, names_direction).empty();
}

LadderTable read_ladder_table(CellGrid grid) {
  const std::size_t header_row = find_header(grid);
  const Row& header = grid.rows[header_row];
  LadderTable ladder;
  ladder.mw = only_column(header, columns_named(header, names_volume), "mw", grid.file);
  ladder.price = only_column(header, columns_named(header, names_price), "price", grid.file);
  if (const auto columns = columns_named(header, names_direction); !columns.empty()) {
    ladder.direction = only_column(header, columns, "direction", grid.file);
  }
  const auto has_numbers = [&](const Row& row) {
    return is_number(row.cell(ladder.mw)) && is_number(row.cell(ladder.price));
  };
  const auto last_numbers = std::find_if(grid.rows.rbegin(), grid.rows.rend(), has_numbers);
  const int last_line = last_numbers == grid.rows.rend() ? 0 : last_numbers->line;
  ladder.table = make_table(std::move(grid), header_row, [&](const Row& row) {
    const std::string_view side = ladder.direction ? row.cell(*ladder.direction) : "";
    if (row.cell(0).starts_with('#')) return false;
    if (side != "-" && words_of(side).size() <= 1 && parse_direction(side)) return true;
    // Among the bids of one side, "Total" is a provider.
    if (!ladder.direction && row.line < last_line && has_numbers(row)) return true;
    return !is_remark(row) && (is_number(row.cell(ladder.mw)) || is_number(row.cell(ladder.price)));
  });
  if (!ladder.direction) ladder.direction = column_of_directions(ladder.table);
  refuse_other_units(ladder);
  return ladder;
}

}  // namespace brpsim
