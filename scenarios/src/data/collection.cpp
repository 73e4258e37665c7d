#include "scenarios/src/data/collection.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"
#include "engine/time/zone.hpp"
#include "scenarios/src/data/row_selection.hpp"

namespace brpsim {
namespace {

// A whole header wins over a part of one, in whichever file.
std::vector<const ColumnInfo*> candidates(const Dataset& dataset, const Collection::Wanted& wanted, bool whole) {
  std::vector<const ColumnInfo*> found;
  for (const ColumnInfo& column : dataset.columns()) {
    const std::string header = lower_case(column.name);
    const std::string name = lower_case(wanted.name);
    const bool matches = name.empty() ? wanted.role != Role::none && column.role == wanted.role
                         : whole      ? header == name
                                      : header.find(name) != std::string::npos;
    if (matches) found.push_back(&column);
  }
  return found;
}

}  // namespace

std::string Collection::local_zone() const {
  if (!given_zone_.empty()) return given_zone_;
  for (const Dataset& dataset : datasets_) {
    const auto zone = TimeZone::find(dataset.market_zone());
    if (zone && !zone->is_fixed()) return zone->name();
  }
  return "UTC";
}

Collection::Collection(const std::vector<DataFile>& files) : given_zone_(files.empty() ? "" : files.front().timezone) {
  for (const DataFile& file : files) {
    std::vector<LadderHistory> histories = read_ladder_histories(file);
    if (histories.empty() || histories.front().has_series) {
      for (const std::string& note : datasets_.emplace_back(file).notes())
        notes_.push_back(file.path.string() + ": " + note);
    }
    std::ranges::move(histories, std::back_inserter(ladders_));
  }
  if (!files.empty()) refuse_unused_conditions(files.front());
  ladders_ = join_by_product(std::move(ladders_));
  for (const LadderHistory& history : ladders_) notes_.insert(notes_.end(), history.notes.begin(), history.notes.end());
}

std::optional<TimeSeries> Collection::find(const Wanted& wanted) const {
  const bool whole =
      std::ranges::any_of(datasets_, [&](const Dataset& d) { return !candidates(d, wanted, true).empty(); });
  std::vector<TimeSeries> parts;
  std::vector<std::string> all_names;
  for (const Dataset& dataset : datasets_) {
    for (const ColumnInfo& column : dataset.columns()) all_names.push_back(column.name);
    const std::vector<const ColumnInfo*> found = candidates(dataset, wanted, whole);
    if (found.empty()) continue;
    TimeSeries series = dataset.series(*found.front());
    if (found.size() > 1) {
      throw InputError({series.file}, fmt::format("'{}' and '{}' could both be meant", found[0]->name, found[1]->name),
                       "name the column with " + wanted.option);
    }
    ColumnInfo column = *found.front();
    column.positive_is_short = wanted.positive_is_short.value_or(column.positive_is_short);
    column.sign_is_known |= wanted.positive_is_short.has_value();
    const Location where{series.file};
    parts.push_back(in_model_units(std::move(series), column, wanted.dimension, where));
  }
  if (!parts.empty()) return join_series(std::move(parts));
  if (wanted.name.empty()) return std::nullopt;
  throw InputError({wanted.option}, fmt::format("no file has a column '{}' with numbers in it", wanted.name),
                   suggest_name(wanted.name, all_names));
}

}  // namespace brpsim
