#include "scenarios/src/data/dataset.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/core/names.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/local_time.hpp"
#include "scenarios/src/data/number_column.hpp"
#include "scenarios/src/data/row_selection.hpp"
#include "scenarios/src/data/sign_column.hpp"
#include "scenarios/src/data/stated_units.hpp"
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
  std::string name = fmt::format("{}", fmt::join(words_of(header.substr(0, header.find_first_of("[("))), "_"));
  // ENTSO-E and RTE name each price after the sign of the party's imbalance.
  const std::string_view label = trim(std::string_view(header).substr(0, header.find_first_of("[(")));
  const auto is_for = [&](char sign, const std::string& word) {
    return (name == "imbalance_price" && (label.starts_with(sign) || label.ends_with(sign))) ||
           name.ends_with(word + "_imbalance_settlement_price") || name == word + "_imbalance_price";
  };
  if (is_for('+', "positive")) return Role::price_long;
  if (is_for('-', "negative")) return Role::price_short;
  if (name.ends_with("_mw")) name.resize(name.size() - 3);
  return name == "direction" ? Role::none : role_named(name);  // that word has too many meanings
}

// Our own name for it says that positive is long, and some headers say which is in words.
void read_sign_in_header(ColumnInfo& info) {
  const std::vector<std::string> words = words_of(info.name);
  for (std::size_t at = 0; at + 1 < words.size(); ++at) {
    if (!words[at].starts_with("positiv") || (words[at + 1] != "long" && words[at + 1] != "short")) continue;
    info.positive_is_short = words[at + 1] == "short";
    info.sign_is_known = true;
  }
  info.sign_is_known |= lower_case(info.name) == "system_imbalance_mw";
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
  const CellGrid::Description& described = table_.body.described;
  const FileLayout* known = described.layout.empty() ? recognise_layout(table_, file) : nullptr;
  layout_ = known != nullptr ? known->name : described.layout.empty() ? "plain table" : described.layout;
  notes_ = table_.body.notes;
  if (known != nullptr && !known->caution.empty()) notes_.push_back(known->caution);
  read_times(known);
  if (!described.market_zone.empty()) market_zone_ = described.market_zone;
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
    if (known->stamps == Stamps::start) times_.headed_as_start = true;
    if (known->stamps == Stamps::end && file_.stamps == Stamps::detect) {
      times_.headed_as_end = true;
      if (known->assumed)
        notes_.emplace_back("the times are assumed to mark the ends of intervals; set `stamps: start` if they do not");
    }
  }
  try {
    axis_ = read_time_axis(table_, times_, file_);
  } catch (const InputError&) {
    refuse_mixed_series(table_, times_);  // the likelier cause
    throw;
  }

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
  const StatedUnits stated(table_);
  const std::vector<Role>& roles = table_.body.described.roles;
  every_column_.resize(table_.columns.size());
  std::set<std::string> names;
  for (const std::size_t place : times_.others) {
    Column& header = table_.columns[place];
    ColumnInfo& info = every_column_[place];
    info = {header.name, stated.of(header),
            place < roles.size() ? roles[place]
            : known == nullptr   ? role_in(header.name)
                                 : Role::none};
    info.sign_is_known = place < roles.size() && info.role == Role::system_imbalance;
    read_sign_in_header(info);
    if (const ColumnRule* rule = known != nullptr ? find_column_rule(*known, header.name) : nullptr) {
      // A layout's usual currency gives way to the one that the file states.
      const std::string currency = info.unit.empty()                          ? stated.currency()
                                   : info.unit.find('/') == std::string::npos ? currency_of(info.unit)
                                                                              : "";
      if (!currency.empty() && is_price_unit(rule->unit) && !currency_of(rule->unit).empty()) {
        info.unit = currency + rule->unit.substr(std::min(rule->unit.find('/'), rule->unit.size()));
      } else if (info.unit.empty()) {
        info.unit = rule->unit;
      }
      info.role = rule->role;
      info.positive_is_short = rule->positive_is_short;
      info.sign_is_known |= rule->role == Role::system_imbalance;
    }
    if (info.role == Role::regulation_state || info.role == Role::direction) info.unit.clear();
    if (!names.insert(info.name).second) info.name = fmt::format("{} (column {})", info.name, place + 1);
    if (has_numbers(table_, place) && !table_.body.selecting_columns.contains(place) &&
        !(is_row_index(table_, place) && times_.others.size() > 1))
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
    const bool is_price = is_price_unit(info.unit) || has_word(info.name, {"price"});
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
  volume->sign_is_known = true;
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
  result.area = table_.body.described.area;
  bool is_one_series = false;
  result.observations.reserve(axis_.intervals.size());
  for (const RowInterval& interval : axis_.intervals) {
    const Observation observation{interval.start, interval.end, values[interval.row],
                                  table_.body.rows[interval.row].line};
    if (!result.observations.empty() && result.observations.back().start == interval.start) {
      // Rows of different series must not fill each other's gaps, nor pass for a conflict within one.
      const double kept = result.observations.back().value;
      const bool is_same = kept == observation.value || (std::isnan(kept) && std::isnan(observation.value));
      if (!is_same && !std::exchange(is_one_series, true)) refuse_mixed_series(table_, times_);
      merge_repeated(result.observations.back(), observation, result);
    } else {
      result.observations.push_back(observation);
    }
  }
  return result;
}

}  // namespace brpsim
