#include "scenarios/src/data/dataset.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/local_time.hpp"
#include "scenarios/src/data/number_column.hpp"
#include "scenarios/src/data/sign_column.hpp"
#include "scenarios/src/data/units.hpp"

namespace brpsim {
namespace {

// The unnamed row numbers that data frames are saved with.
bool is_row_index(const Table& table, std::size_t column) {
  const std::string& name = table.columns[column].name;
  return column == 0 && table.header_line > 0 && (name == "column 1" || name == "Unnamed: 0" || name == "index");
}

bool has_numbers(const Table& table, std::size_t column) {
  return std::any_of(table.body.rows.begin(), table.body.rows.end(),
                     [&](const Row& row) { return is_number(row.cell(column)); });
}

// A plain table may name the role itself: "system_imbalance_mw", "Day-ahead price [EUR/MWh]".
Role role_in(const std::string& header) {
  const std::string name = fmt::format("{}", fmt::join(words_of(header.substr(0, header.find_first_of("[("))), "_"));
  for (int index = 1; index <= static_cast<int>(Role::down_volume); ++index) {
    const std::string role(role_name(static_cast<Role>(index)));
    if (name == role || name == role + "_mw") return static_cast<Role>(index);
  }
  return Role::none;
}

// From a column such as "Einheit". Throws InputError if it changes, since a column has one unit.
std::string unit_of_rows(const Table& table) {
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const std::string name = lower_case(table.columns[column].name);
    if (name != "unit" && name != "einheit" && name != "eenheid") continue;
    std::string_view first;
    for (const Row& row : table.body.rows) {
      if (first.empty()) first = row.cell(column);
      if (row.cell(column).empty() || row.cell(column) == first) continue;
      throw InputError(table.at(row),
                       fmt::format("the unit changes from {} to {}", quote_cell(first), quote_cell(row.cell(column))),
                       "keep the rows of one unit in a file");
    }
    return unit_in(first);
  }
  return "";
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

Dataset::Dataset(const DataFile& file)
    : file_(file), table_(make_dated_table(read_cells(file))), times_(find_time_columns(table_)) {
  if (times_.others.empty()) {
    throw InputError(table_.at_header(), "the file has times but no column of values",
                     "separate the cells with commas, semicolons or tabs");
  }
  const FileLayout* known = recognise_layout(table_);
  layout_ = known != nullptr ? known->name : "plain table";
  if (table_.body.had_serial_dates)
    notes_.emplace_back("the times are numbers, assumed to count days as spreadsheets do from 1900");
  read_times(known);
  describe_columns(known);
  find_directions();
}

void Dataset::read_times(const FileLayout* known) {
  const bool zone_from_layout = known != nullptr && !times_.stated_zone && !(known->assumed && !file_.timezone.empty());
  const std::string usual_zone(known == nullptr ? "" : known->in_utc ? "UTC" : known->market_zone);
  if (zone_from_layout) times_.stated_zone = TimeZone::find(usual_zone);
  if (known != nullptr) {
    times_.usual_order = known->date_order;
    times_.usual_period = known->period;
    if (known->stamps == Stamps::end && file_.stamps == Stamps::detect) {
      times_.headed_as_end = true;
      notes_.emplace_back("the times are assumed to mark the ends of intervals; set `stamps: start` if they do not");
    }
  }
  axis_ = read_time_axis(table_, times_, file_);

  if (const std::optional<TimeZone> zone = zone_for(times_.stated_zone, file_)) zone_ = zone->name();
  market_zone_ = known != nullptr ? known->market_zone : zone_;
  if (known != nullptr && axis_.needs_zone) {
    const auto differs = [&](const std::string& name) {
      const Instant instant = axis_.intervals.empty() ? Instant() : axis_.intervals.front().start;
      return TimeZone::named(name, file_.named_at).offset_at(instant) !=
             TimeZone::named(zone_, file_.named_at).offset_at(instant);
    };
    if (zone_from_layout && known->assumed) {
      notes_.push_back(fmt::format("the file names no zone, so {} is assumed; set `timezone` if that is wrong", zone_));
    } else if (zone_from_layout && !file_.timezone.empty() && differs(file_.timezone)) {
      notes_.push_back(fmt::format(
          "the times are read in the publisher's {}, not in {}; if you converted them, name their zone in the header",
          zone_, file_.timezone));
    } else if (!times_.stated_zone && differs(usual_zone)) {
      notes_.push_back(
          fmt::format("the times are read in {}, but files of this layout are usually in {}", zone_, usual_zone));
    }
  }
  const auto holds_value = [&](std::size_t index) {
    return std::any_of(times_.others.begin(), times_.others.end(),
                       [&](std::size_t column) { return is_number(table_.body.rows[index].cell(column)); });
  };
  const auto dropped = std::find_if(axis_.skipped_rows.begin(), axis_.skipped_rows.end(), holds_value);
  if (axis_.skips_in_full_days && dropped != axis_.skipped_rows.end()) {
    notes_.push_back(
        fmt::format("every day has 24 hours, so the values in the hour that the clock skips (line {}) are "
                    "dropped; if the file has no summer time, set `timezone` to its offset, such as UTC+1",
                    table_.body.rows[*dropped].line));
  }
}

void Dataset::describe_columns(const FileLayout* known) {
  const std::string row_unit = unit_of_rows(table_);
  every_column_.resize(table_.columns.size());
  std::set<std::string> names;
  for (const std::size_t place : times_.others) {
    Column& header = table_.columns[place];
    ColumnInfo& info = every_column_[place];
    info = {header.name, unit_in(header.unit), known == nullptr ? role_in(header.name) : Role::none};
    if (info.unit.empty()) info.unit = unit_in(header.name);
    if (info.unit.empty()) info.unit = row_unit;
    if (const ColumnRule* rule = known != nullptr ? find_column_rule(*known, header.name) : nullptr) {
      if (info.unit.empty()) info.unit = rule->unit;
      info.role = rule->role;
      info.positive_is_short = rule->positive_is_short;
    }
    if (!names.insert(info.name).second) info.name = fmt::format("{} (column {})", info.name, place + 1);
    if (has_numbers(table_, place) && !(is_row_index(table_, place) && times_.others.size() > 1))
      columns_.push_back(info);
  }
}

void Dataset::find_directions() {
  const auto& rows = table_.body.rows;
  for (const std::size_t place : times_.others) {
    const auto first =
        std::find_if(rows.begin(), rows.end(), [&](const Row& row) { return !is_missing(row.cell(place)); });
    if (first != rows.end() && sign_in(first->cell(place))) direction_column_ = place;
  }
  if (!direction_column_) return;
  const auto is_volume = [&](const ColumnInfo& info) {
    const bool is_price = info.unit.find('/') != std::string::npos || has_word(info.name, {"price"});
    return !is_price && (columns_.size() == 1 || has_word(info.name, {"imbalance", "volume"}));
  };
  const auto volume = std::find_if(columns_.begin(), columns_.end(), is_volume);
  if (volume == columns_.end()) return;
  if (std::any_of(volume + 1, columns_.end(), is_volume)) {
    notes_.push_back(fmt::format("'{}' gives no column its sign, since several hold volumes",
                                 table_.columns[*direction_column_].name));
    return;
  }
  unsigned_column_ = place_of(*volume);
  volume->role = Role::system_imbalance;
  volume->positive_is_short = false;
  every_column_[*unsigned_column_] = *volume;
  notes_.push_back(fmt::format("'{}' takes its sign from '{}': a surplus is positive", volume->name,
                               table_.columns[*direction_column_].name));
}

std::size_t Dataset::place_of(const ColumnInfo& column) const {
  for (const std::size_t place : times_.others) {
    if (every_column_[place].name == column.name) return place;
  }
  return find_column(table_, column.name, times_.others, file_.named_at);
}

const ColumnInfo& Dataset::column(const std::string& name) const {
  if (!trim(name).empty()) {
    const auto renamed = [&](std::size_t place) {
      return every_column_[place].name == name && table_.columns[place].name != name;
    };
    const auto place = std::find_if(times_.others.begin(), times_.others.end(), renamed);
    return every_column_[place != times_.others.end() ? *place
                                                      : find_column(table_, name, times_.others, file_.named_at)];
  }
  if (columns_.size() == 1) return columns_.front();
  if (times_.others.size() == 1) return every_column_[times_.others.front()];
  std::vector<std::size_t> places;
  for (const ColumnInfo& info : columns_) places.push_back(place_of(info));
  throw InputError(file_.named_at,
                   fmt::format("{} has {} columns of numbers", table_.at_header().text(), places.size()),
                   "set `column` to one of " + list_columns(table_, places.empty() ? times_.others : places));
}

const ColumnInfo* Dataset::find(Role role) const {
  const auto has_role = [&](const ColumnInfo& info) { return info.role == role; };
  if (std::count_if(columns_.begin(), columns_.end(), has_role) != 1) return nullptr;
  return &*std::find_if(columns_.begin(), columns_.end(), has_role);
}

TimeSeries Dataset::series(const ColumnInfo& column) const {
  const std::size_t place = place_of(column);
  std::vector<double> values = read_numbers(table_, place, file_.decimal);
  if (direction_column_ && place == unsigned_column_) apply_signs(table_, *direction_column_, values);

  for (const std::size_t index : axis_.skipped_rows) {
    if (std::isnan(values[index]) || axis_.skips_in_full_days) continue;
    const Row& row = table_.body.rows[index];
    throw InputError(table_.at(row),
                     quote_cell(row.cell(times_.stamp)) + " has a value, but is in the hour that the clock skips",
                     "if the file's clock has no summer time, set `timezone` to its offset, such as UTC or UTC+1; "
                     "otherwise remove the row");
  }

  TimeSeries result{table_.body.file, column.name, {}};
  result.observations.reserve(axis_.intervals.size());
  for (const RowInterval& interval : axis_.intervals) {
    const Observation observation{interval.start, interval.end, values[interval.row],
                                  table_.body.rows[interval.row].line};
    if (!result.observations.empty() && result.observations.back().start == interval.start) {
      merge_repeated(result.observations.back(), observation, result);
    } else {
      result.observations.push_back(observation);
    }
  }
  return result;
}

}  // namespace brpsim
