#include "scenarios/data/series_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scenarios/data/cell.hpp"
#include "scenarios/data/number_column.hpp"
#include "scenarios/data/time_axis.hpp"

namespace brpsim {
namespace {

// The unnamed row numbers that data frames are saved with.
bool is_row_index(const Table& table, std::size_t column) {
  const std::string& name = table.columns[column].name;
  return column == 0 && table.header_line > 0 && (name == "column 1" || name == "Unnamed: 0" || name == "index");
}

std::size_t choose_column(const Table& table, const TimeColumns& times, const std::string& name,
                          const Location& named_at) {
  if (times.others.empty()) {
    throw InputError(table.at_header(), "the file has times but no column of values",
                     "separate the cells with commas, semicolons or tabs");
  }
  if (!trim(name).empty()) return find_column(table, name, times.others, named_at);

  std::vector<std::size_t> numeric;
  for (const std::size_t column : times.others) {
    const auto has_number = [&](const Row& row) { return is_number(row.cell(column)); };
    if (std::any_of(table.body.rows.begin(), table.body.rows.end(), has_number)) numeric.push_back(column);
  }
  if (numeric.size() > 1 && is_row_index(table, numeric.front())) numeric.erase(numeric.begin());
  if (numeric.size() == 1) return numeric.front();
  if (times.others.size() == 1) return times.others.front();
  throw InputError(named_at, fmt::format("{} has {} columns of numbers", table.at_header().text(), numeric.size()),
                   "set `column` to one of " + list_columns(table, numeric.empty() ? times.others : numeric));
}

// A row that only repeats another is harmless, as where two downloads overlap.
void merge_repeated(Observation& kept, const Observation& repeated, const TimeSeries& series) {
  if (std::isnan(kept.value)) kept = repeated;
  if (std::isnan(repeated.value) || kept.value == repeated.value) return;
  throw InputError({series.file, repeated.line},
                   fmt::format("'{}' has two values for {}: {} here and {} on line {}", series.name,
                               format_instant(kept.start), repeated.value, kept.value, kept.line),
                   "keep one row for each time, with its time of day written out; if the clock changes there, set "
                   "`timezone` to the local zone");
}

}  // namespace

TimeSeries read_series(const DataFile& file, const std::string& column) {
  const Table table = make_dated_table(read_cells(file));
  const TimeColumns time_columns = find_time_columns(table);
  const std::size_t value_column = choose_column(table, time_columns, column, file.named_at);
  const TimeAxis axis = read_time_axis(table, time_columns, file);
  const std::vector<double> values = read_numbers(table, value_column, file.decimal);

  for (const std::size_t index : axis.skipped_rows) {
    if (std::isnan(values[index])) continue;
    const Row& row = table.body.rows[index];
    throw InputError(table.at(row),
                     quote_cell(row.cell(time_columns.stamp)) + " has a value, but is in the hour that the clock skips",
                     "if the file's clock has no summer time, set `timezone` to its offset, such as UTC or UTC+1; "
                     "otherwise remove the row");
  }

  TimeSeries series{table.body.file, table.columns[value_column].name, {}};
  series.observations.reserve(axis.intervals.size());
  for (const RowInterval& interval : axis.intervals) {
    const Observation observation{interval.start, interval.end, values[interval.row],
                                  table.body.rows[interval.row].line};
    if (!series.observations.empty() && series.observations.back().start == interval.start) {
      merge_repeated(series.observations.back(), observation, series);
    } else {
      series.observations.push_back(observation);
    }
  }
  return series;
}

}  // namespace brpsim
