#include "scenarios/src/data/ladder_layouts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/number_column.hpp"
#include "scenarios/src/data/time_axis.hpp"

namespace brpsim {
namespace {

// The marginal price at each cumulative volume of one side.
using Levels = std::map<double, double>;

// The level "Max" has no stated volume. It is given that of the step before it.
std::vector<Bid> bids_of(const Levels& levels) {
  std::vector<Bid> bids;
  double reached = 0;
  for (const auto& [mw, price] : levels) {
    if (std::isnan(price)) continue;
    if (std::isinf(mw) && bids.empty()) break;
    bids.push_back({std::isinf(mw) ? bids.back().mw : mw - reached, price});
    reached = mw;
  }
  return bids;
}

// "-300MW", "100 MW", "Max"
std::optional<double> level_in(std::string_view header) {
  std::string text = lower_case(header);
  std::erase(text, ' ');
  if (text == "max" || text == "+max") return INFINITY;
  if (text == "-max") return -INFINITY;
  return text.ends_with("mw") ? parse_number(std::string_view(text).substr(0, text.size() - 2), '.') : std::nullopt;
}

bool is_wide_header(const Row& row) {
  const auto has_level = [&](double sign) {
    return std::ranges::any_of(row.cells, [&](std::string_view cell) { return sign * level_in(cell).value_or(0) > 0; });
  };
  return has_level(1) && has_level(-1);
}

struct DatedRows {
  Table table;
  TimeColumns columns;
  TimeAxis axis;

  explicit DatedRows(LadderSource& source)
      : table(make_dated_table(std::move(source.grid))),
        columns(find_time_columns(table)),
        axis(read_time_axis(table, columns, source.file)) {}
};

std::vector<LadderHistory> read_wide_table(LadderSource source) {
  const DatedRows rows(source);
  std::map<double, std::vector<double>> prices;
  for (std::size_t column = 0; column < rows.table.columns.size(); ++column) {
    const double level = level_in(rows.table.columns[column].name).value_or(0);
    if (level != 0) prices[level] = read_numbers(rows.table, column, source.file.decimal);
  }
  LadderHistory history;
  history.has_series = !std::ranges::all_of(
      rows.columns.others, [&](std::size_t c) { return level_in(rows.table.columns[c].name).has_value(); });
  if (prices.contains(INFINITY)) history.notes.emplace_back("the level Max is given the volume of the step before it");
  for (const RowInterval& interval : rows.axis.intervals) {
    Levels up;
    Levels down;
    for (const auto& [level, column] : prices) (level > 0 ? up : down)[std::abs(level)] = column[interval.row];
    Bids bids{bids_of(up), bids_of(down)};
    if (bids.up.empty() && bids.down.empty()) continue;
    history.periods.push_back(
        {interval.start, interval.end, std::move(bids), rows.table.at(rows.table.body.rows[interval.row])});
  }
  return {history};
}

bool names(std::string_view header, std::string_view first, std::string_view second) {
  return has_word(header, {first}) && has_word(header, {second});
}

bool is_threshold_header(const Row& row) {
  const auto has = [&](std::string_view first, std::string_view second) {
    return std::ranges::any_of(row.cells, [&](std::string_view cell) { return names(cell, first, second); });
  };
  return has("capacity", "threshold") && has("price", "up") && has("price", "down");
}

std::vector<LadderHistory> read_thresholds(LadderSource source) {
  const DatedRows rows(source);
  const auto numbers = [&](std::string_view first, std::string_view second) {
    const auto& columns = rows.table.columns;
    const auto column = std::ranges::find_if(columns, [&](const Column& c) { return names(c.name, first, second); });
    if (column == columns.end()) {
      throw InputError(rows.table.at_header(), fmt::format("no column is named {} {}", first, second),
                       "keep the header just above the rows");
    }
    // The publisher writes three decimals after a point, which alone would be ambiguous.
    const bool has_comma = std::ranges::any_of(rows.table.body.rows, [&](const Row& row) {
      return row.cell(column - columns.begin()).find(',') != std::string_view::npos;
    });
    const bool settled = source.file.decimal != DecimalMark::detect || has_comma;
    return read_numbers(rows.table, column - columns.begin(), settled ? source.file.decimal : DecimalMark::point);
  };
  const std::vector<double> thresholds = numbers("capacity", "threshold");
  const std::vector<double> up_prices = numbers("price", "up");
  const std::vector<double> down_prices = numbers("price", "down");

  LadderHistory history;
  for (auto next = rows.axis.intervals.begin(); next != rows.axis.intervals.end();) {
    const RowInterval first = *next;
    Levels up;
    Levels down;
    for (; next != rows.axis.intervals.end() && next->start == first.start; ++next) {
      if (!(thresholds[next->row] >= 0)) {
        throw InputError(rows.table.at(rows.table.body.rows[next->row]),
                         "the capacity threshold is missing or negative", "write it in MW, or remove the row");
      }
      up[thresholds[next->row]] = up_prices[next->row];
      down[thresholds[next->row]] = down_prices[next->row];
    }
    history.periods.push_back(
        {first.start, first.end, {bids_of(up), bids_of(down)}, rows.table.at(rows.table.body.rows[first.row])});
  }
  return {history};
}

}  // namespace

const std::vector<LadderLayout>& ladder_layouts() {
  static const std::vector<LadderLayout> layouts = {
      {"regelleistung.net list of bids", "Europe/Berlin", is_bid_list_header, read_bid_list},
      {"TenneT merit order list", "Europe/Amsterdam", is_threshold_header, read_thresholds},
      {"Elia prices by volume level", "Europe/Brussels", is_wide_header, read_wide_table},
      {"bids with times", "", is_own_ladder_header, read_own_ladder_history},
  };
  return layouts;
}

}  // namespace brpsim
