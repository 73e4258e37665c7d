#include "scenarios/data/ladder_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "scenarios/data/cell.hpp"
#include "scenarios/data/ladder_layouts.hpp"
#include "scenarios/data/number_column.hpp"
#include "scenarios/data/stamp.hpp"
#include "scenarios/data/table.hpp"
#include "scenarios/data/time_axis.hpp"

namespace brpsim {
namespace {

enum class Direction { up, down };

constexpr const char* layout_advice = "give the file one header row with the columns direction, mw and price";

std::optional<Direction> parse_direction(std::string_view cell) {
  const bool up = cell == "+" || has_word(cell, {"up", "upward", "upwards", "pos", "positive", "positiv"});
  const bool down = cell == "-" || has_word(cell, {"down", "downward", "downwards", "neg", "negative", "negativ"});
  // POS_08_12 is a product for some hours only.
  if (up == down || std::any_of(cell.begin(), cell.end(), is_digit)) return std::nullopt;
  return up ? Direction::up : Direction::down;
}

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

struct LadderTable {
  Table table;
  std::size_t mw = 0;
  std::size_t price = 0;
  std::optional<std::size_t> direction;
};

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

bool has_several_periods(const Table& table) {
  if (table.body.rows.empty()) return false;
  const Row& first = table.body.rows.front();
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    if (is_number(first.cell(column)) || !parse_time(first.cell(column))) continue;
    for (const Row& row : table.body.rows) {
      if (row.cell(column) != first.cell(column) && parse_time(row.cell(column))) return true;
    }
  }
  return false;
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

LadderTable read_standing_table(const DataFile& file) {
  LadderTable ladder = read_ladder_table(read_cells(file));
  if (has_several_periods(ladder.table)) {
    throw InputError(ladder.table.at_header(), "the bids are for different times but have no direction column",
                     "add a column 'direction' with up or down");
  }
  return ladder;
}

// One per row. Rows go to the side `unstated` if there is no direction column.
std::vector<std::pair<Direction, Bid>> read_rows(const LadderTable& ladder, DecimalMark decimal, Direction unstated) {
  const Table& table = ladder.table;
  const std::vector<double> volumes = read_numbers(table, ladder.mw, decimal);
  const std::vector<double> prices = read_numbers(table, ladder.price, decimal);
  std::vector<std::pair<Direction, Bid>> bids;
  for (std::size_t index = 0; index < table.body.rows.size(); ++index) {
    const Row& row = table.body.rows[index];
    const Bid bid{volumes[index], prices[index]};
    if (std::isnan(bid.mw) || std::isnan(bid.price)) {
      const std::size_t column = std::isnan(bid.mw) ? ladder.mw : ladder.price;
      throw InputError(table.at(row),
                       fmt::format("the bid has no number in column '{}', but {}", table.columns[column].name,
                                   row.cell(column).empty() ? "an empty cell" : quote_cell(row.cell(column))),
                       "write a number there, or remove the row");
    }
    if (bid.mw < 0) {
      throw InputError(table.at(row), fmt::format("the volume {} is negative", quote_cell(row.cell(ladder.mw))),
                       "write volumes as positive MW on both sides: the direction tells them apart");
    }
    const std::optional<Direction> direction =
        ladder.direction ? parse_direction(row.cell(*ladder.direction)) : unstated;
    if (!direction) {
      throw InputError(table.at(row), quote_cell(row.cell(*ladder.direction)) + " is not a direction",
                       "write up or down");
    }
    bids.emplace_back(*direction, bid);
  }
  return bids;
}

void add_bid(Bids& bids, const std::pair<Direction, Bid>& row) {
  (row.first == Direction::up ? bids.up : bids.down).push_back(row.second);
}

Bids read_bids(const LadderTable& ladder, DecimalMark decimal, Direction unstated) {
  Bids bids;
  for (const auto& row : read_rows(ladder, decimal, unstated)) add_bid(bids, row);
  return bids;
}

}  // namespace

bool is_own_ladder_header(const Row& row) {
  return !columns_named(row, names_volume).empty() && !columns_named(row, names_price).empty() &&
         !columns_named(row, names_direction).empty();
}

std::vector<LadderHistory> read_own_ladder_history(LadderSource source) {
  const LadderTable ladder = read_ladder_table(std::move(source.grid));
  if (!has_several_periods(ladder.table)) return {};
  const auto rows = read_rows(ladder, source.file.decimal, Direction::up);
  LadderHistory history;
  for (const RowInterval& interval :
       read_time_axis(ladder.table, find_time_columns(ladder.table), source.file).intervals) {
    if (history.periods.empty() || history.periods.back().start != interval.start) {
      history.periods.push_back(
          {interval.start, interval.end, {}, ladder.table.at(ladder.table.body.rows[interval.row])});
    }
    add_bid(history.periods.back().bids, rows[interval.row]);
  }
  return {history};
}

bool is_standing_ladder(const DataFile& file) {
  const CellGrid grid = read_cells(file);
  return std::any_of(grid.rows.begin(),
                     grid.rows.begin() + std::min<std::ptrdiff_t>(std::ssize(grid.rows), sample_rows),
                     is_own_ladder_header);
}

Bids read_ladder(const DataFile& file) {
  const LadderTable ladder = read_standing_table(file);
  if (!ladder.direction) {
    throw InputError(ladder.table.at_header(), "the ladder has no direction column",
                     "add a column 'direction' with up or down, or name the file under `up` or `down`");
  }
  return read_bids(ladder, file.decimal, Direction::up);
}

std::vector<Bid> read_ladder_side(const DataFile& file, bool up) {
  const LadderTable ladder = read_standing_table(file);
  const Bids bids = read_bids(ladder, file.decimal, up ? Direction::up : Direction::down);
  const std::vector<Bid>& side = up ? bids.up : bids.down;
  if (side.empty()) {
    throw InputError(ladder.table.at_header(), fmt::format("the file has no {} bids", up ? "up" : "down"),
                     "add some, or name another file for this side");
  }
  return side;
}

}  // namespace brpsim
