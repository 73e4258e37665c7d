#include "scenarios/src/data/ladder_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/ladder_layouts.hpp"
#include "scenarios/src/data/ladder_table.hpp"
#include "scenarios/src/data/number_column.hpp"
#include "scenarios/src/data/stamp.hpp"
#include "scenarios/src/data/time_axis.hpp"

namespace brpsim {
namespace {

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

// An operator's series can have a direction, a volume and a price too. It has one row for each time, where a ladder has
// several, and it does not call them plainly `mw` and `price`, nor bids.
bool is_series_of_rows(const CellGrid& grid, std::size_t header_row) {
  const Row& header = grid.rows[header_row];
  const auto names_bids = [](std::string_view cell) {
    return lower_case(cell) == "mw" || has_word(cell, {"bid", "bids", "offer", "offered"});
  };
  if (std::ranges::any_of(header.cells, names_bids)) return false;
  if (std::ranges::any_of(header.cells, [](std::string_view cell) { return has_word(cell, {"imbalance"}); }))
    return true;
  std::set<std::string> times;
  const std::size_t end = std::min(grid.rows.size(), header_row + sample_rows);
  for (std::size_t index = header_row + 1; index < end; ++index) {
    std::string time;
    for (const std::string_view cell : grid.rows[index].cells) time += !is_number(cell) && parse_time(cell) ? cell : "";
    if (!time.empty() && !times.insert(time).second) return false;
  }
  return times.size() > 2;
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

std::vector<LadderHistory> read_own_ladder_history(LadderSource source) {
  if (is_series_of_rows(source.grid, source.header_row)) return {};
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
  for (std::size_t row = 0; row < std::min(grid.rows.size(), sample_rows); ++row) {
    if (is_own_ladder_header(grid.rows[row])) return !is_series_of_rows(grid, row);
  }
  return false;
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
