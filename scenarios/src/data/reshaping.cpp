#include "scenarios/src/data/reshaping.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "engine/core/error.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/grid_builder.hpp"
#include "scenarios/src/data/stamp.hpp"
#include "scenarios/src/data/table.hpp"

namespace brpsim {
namespace {

// With no time of day, or at midnight as a workbook has it.
bool is_whole_day(std::string_view cell) {
  const std::optional<WrittenTime> time = parse_time(cell);
  return time && time->stamp.date && !time->end && time->stamp.clock.value_or(Duration(0)) == Duration(0);
}

// The one day that the titles name, leaving out when the file was made.
std::optional<std::string> day_in_titles(std::span<const Row> titles, const std::string& file) {
  std::set<std::string> days;
  for (const Row& row : titles) {
    for (const std::string_view cell : row.cells) {
      if (has_word(cell, {"created", "published", "updated", "exported", "issued", "generated", "printed", "emisión",
                          "emision", "erstellt", "stand"}))
        continue;
      // A date can hold spaces, so every ending of the cell is tried, from the longest.
      for (std::size_t start = 0; start < cell.size();) {
        const std::string_view ending = trim(cell.substr(start));
        const std::string_view word = ending.substr(0, ending.find_first_of(" ,;)"));
        if (is_whole_day(ending) || is_whole_day(word)) days.emplace(is_whole_day(ending) ? ending : word);
        if (is_whole_day(ending)) break;
        start = std::min(cell.find_first_of(" :(=", start), cell.size()) + 1;
      }
    }
  }
  if (days.size() > 1) {
    throw InputError({file, titles.front().line},
                     fmt::format("the rows have no dates, and the titles name several: {}", fmt::join(days, ", ")),
                     "keep the day of delivery, or add a column of dates");
  }
  return days.empty() ? std::nullopt : std::optional(*days.begin());
}

// The place of a header such as "7", "H7", "Hour 7", "06:00" or "06-07" among the day's periods, from 0 or 1.
std::optional<int> period_named(std::string_view cell, std::size_t place) {
  if (const std::optional<WrittenTime> time = parse_time(cell); time && !time->stamp.date)
    return static_cast<int>(place);
  while (!cell.empty() && (is_letter(cell.front()) || cell.front() == ' ')) cell.remove_prefix(1);
  const std::optional<double> number = parse_number(cell.substr(0, cell.find('-', 1)), '.');
  return number && *number >= 0 && *number <= 100 ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

struct PeriodsAcross {
  std::size_t first_column = 0;
  std::size_t count = 0;
  bool are_clock_times = false;
};

std::optional<PeriodsAcross> periods_across(const Row& row) {
  for (std::size_t first = 1; first < std::min<std::size_t>(row.cells.size(), 6); ++first) {
    const int from = period_named(row.cell(first), 0).value_or(2);
    std::size_t count = 0;
    while (from <= 1 && period_named(row.cell(first + count), count) == from + static_cast<int>(count)) ++count;
    const bool fills_a_day = (count >= 23 && count <= 25) || count == 46 || count == 48 || count == 50 || count == 92 ||
                             count == 96 || count == 100;
    if (fills_a_day && std::ranges::none_of(row.cells, is_whole_day))
      return PeriodsAcross{first, count, row.cell(first).find(':') != std::string_view::npos};
  }
  return std::nullopt;
}

const char* name_of_periods(std::size_t count) { return count <= 25 ? "hour" : count <= 50 ? "half hour" : "quarter"; }

void copy_rows(std::span<const Row> rows, GridBuilder& to) {
  for (const Row& row : rows) {
    to.start_row(row.line);
    to.set_cell(0, fmt::format("# {}", fmt::join(row.cells, " ")));
  }
}

CellGrid like(const CellGrid& old, GridBuilder&& builder) {
  CellGrid grid = std::move(builder).finish();
  grid.take_traits_of(old);
  return grid;
}

// Either each row is a day, or each is a series on the day that the titles name.
std::optional<CellGrid> unfolded(const CellGrid& grid, std::size_t header_row, PeriodsAcross across) {
  const Row& header = grid.rows[header_row];
  std::vector<const Row*> body;
  for (const Row& row : std::span(grid.rows).subspan(header_row + 1)) {
    const auto values =
        row.cells.begin() + static_cast<std::ptrdiff_t>(std::min(across.first_column, row.cells.size()));
    if (!is_remark(row) && std::any_of(values, row.cells.end(), is_number)) body.push_back(&row);
  }
  if (body.empty()) return std::nullopt;
  const std::size_t date_column = std::ranges::find_if(body.front()->cells, is_whole_day) - body.front()->cells.begin();
  const bool rows_are_days = date_column < across.first_column;
  // Rows with times of day are an ordinary table, whose columns happen to be numbered.
  if (rows_are_days && std::ranges::any_of(body, [&](const Row* row) { return !is_whole_day(row->cell(date_column)); }))
    return std::nullopt;
  const std::span<const Row> titles = std::span(grid.rows).first(header_row);
  const std::optional<std::string> day =
      rows_are_days || parse_time(body.front()->cell(0)) ? std::nullopt : day_in_titles(titles, grid.file);
  if (!rows_are_days && !day) return std::nullopt;

  GridBuilder builder(grid.file);
  copy_rows(titles, builder);
  const auto start_row = [&](int line, std::string_view date, std::size_t period) {
    builder.start_row(line);
    builder.set_cell(0, std::string(date));
    const std::string_view named = header.cell(across.first_column + period);
    builder.set_cell(1, across.are_clock_times ? std::string(named) : std::to_string(period + 1));
  };
  builder.start_row(header.line);
  builder.set_cell(0,
                   rows_are_days && !header.cell(date_column).empty() ? std::string(header.cell(date_column)) : "date");
  builder.set_cell(1, across.are_clock_times ? "time" : name_of_periods(across.count));
  if (rows_are_days) {
    builder.set_cell(2, "value");
    for (std::size_t column = 0; column < across.first_column; ++column) {
      if (column != date_column) builder.set_cell(3 + column, std::string(header.cell(column)));
    }
    for (const Row* row : body) {
      for (std::size_t period = 0; period < across.count; ++period) {
        // An empty cell is a period that the day lacks, or a gap either way.
        if (row->cell(across.first_column + period).empty()) continue;
        start_row(row->line, row->cell(date_column), period);
        builder.set_cell(2, std::string(row->cell(across.first_column + period)));
        for (std::size_t column = 0; column < across.first_column; ++column) {
          if (column != date_column) builder.set_cell(3 + column, std::string(row->cell(column)));
        }
      }
    }
    return like(grid, std::move(builder));
  }
  for (std::size_t series = 0; series < body.size(); ++series)
    builder.set_cell(2 + series,
                     fmt::format("{}", fmt::join(std::span(body[series]->cells).first(across.first_column), " ")));
  for (std::size_t period = 0; period < across.count; ++period) {
    start_row(body.front()->line, day.value_or(""), period);
    for (std::size_t series = 0; series < body.size(); ++series)
      builder.set_cell(2 + series, std::string(body[series]->cell(across.first_column + period)));
  }
  return like(grid, std::move(builder));
}

std::optional<CellGrid> dated_by_title(const CellGrid& grid) {
  const std::span<const Row> rows = grid.rows;
  const auto is_record = [](const Row& row) {
    return row.cells.size() > 1 && std::ranges::any_of(row.cells, is_number);
  };
  const auto has_date = [](const Row& row) {
    return std::ranges::any_of(row.cells, [](std::string_view cell) {
      return parse_time(cell).value_or(WrittenTime()).stamp.date.has_value();
    });
  };
  const std::size_t first_record = std::ranges::find_if(rows, is_record) - rows.begin();
  if (first_record < 2 || first_record >= std::min(rows.size(), sample_rows) ||
      std::ranges::any_of(rows.subspan(first_record).first(std::min(sample_rows, rows.size() - first_record)),
                          has_date))
    return std::nullopt;
  std::size_t header = first_record - 1;
  while (header > 1 && is_unit_row(rows[header])) --header;
  const std::optional<std::string> day = day_in_titles(rows.first(header), grid.file);
  if (!day) return std::nullopt;
  GridBuilder builder(grid.file);
  copy_rows(rows.first(header), builder);
  for (std::size_t index = header; index < rows.size(); ++index) {
    if (index > header && (is_remark(rows[index]) || (index > first_record && !is_record(rows[index])))) continue;
    builder.start_row(rows[index].line);
    builder.set_cell(0, index == header ? "date" : index < first_record ? "" : *day);
    for (std::size_t column = 0; column < rows[index].cells.size(); ++column)
      builder.set_cell(column + 1, std::string(rows[index].cell(column)));
  }
  CellGrid dated = like(grid, std::move(builder));
  dated.selecting_columns.clear();
  for (const std::size_t column : grid.selecting_columns) dated.selecting_columns.insert(column + 1);
  dated.is_one_whole_day = true;
  dated.notes.push_back(fmt::format("the rows are taken to be for {}, as the title says", *day));
  return dated;
}

bool is_whole_number(std::string_view cell, int lowest, int highest) {
  if (cell.empty() || cell.size() > 4 || !std::ranges::all_of(cell, is_digit)) return false;
  const int number = std::stoi(std::string(cell));
  return number >= lowest && number <= highest;
}

bool starts_with_split_date(const Row& row) {
  return is_whole_number(row.cell(0), 1970, 2100) && is_whole_number(row.cell(1), 1, 12) &&
         is_whole_number(row.cell(2), 1, 31);
}

// Year, month and day in columns of their own, as OMIE writes them. With no header, a count of periods follows.
std::optional<CellGrid> with_dates_joined(const CellGrid& grid) {
  const auto first = std::ranges::find_if(grid.rows, [](const Row& row) { return is_number(row.cell(0)); });
  if (grid.rows.end() - first < 2 || !starts_with_split_date(first[0]) || !starts_with_split_date(first[1]))
    return std::nullopt;
  const bool has_header = first != grid.rows.begin() && !first[-1].cell(3).empty();
  GridBuilder builder(grid.file);
  if (!has_header) {
    builder.start_row(first->line);
    builder.set_cell(0, "date");
    builder.set_cell(1, "period");
    for (std::size_t column = 4; column < first->cells.size(); ++column)
      builder.set_cell(column - 2, fmt::format("column {}", column + 1));
  }
  for (auto row = has_header ? first - 1 : first; row != grid.rows.end(); ++row) {
    if (row >= first && row->cells.size() < 4) continue;
    builder.start_row(row->line);
    builder.set_cell(0,
                     row < first ? "date" : fmt::format("{}-{:0>2}-{:0>2}", row->cell(0), row->cell(1), row->cell(2)));
    for (std::size_t column = 3; column < row->cells.size(); ++column)
      builder.set_cell(column - 2, std::string(row->cell(column)));
  }
  CellGrid joined = like(grid, std::move(builder));
  joined.selecting_columns.clear();
  joined.is_one_whole_day = !has_header;
  return joined;
}

}  // namespace

CellGrid with_a_date_in_each_row(CellGrid grid) {
  if (std::optional<CellGrid> joined = with_dates_joined(grid)) return std::move(*joined);
  for (std::size_t index = 0; index < std::min<std::size_t>(grid.rows.size(), 30); ++index) {
    const std::optional<PeriodsAcross> across = periods_across(grid.rows[index]);
    std::optional<CellGrid> longer = across ? unfolded(grid, index, *across) : std::nullopt;
    if (!longer) continue;
    longer->selecting_columns.clear();
    return std::move(*longer);
  }
  std::optional<CellGrid> dated = dated_by_title(grid);
  return dated ? std::move(*dated) : std::move(grid);
}

}  // namespace brpsim
