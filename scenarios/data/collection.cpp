#include "scenarios/data/collection.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"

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
    const Location where{series.file};
    parts.push_back(in_model_units(std::move(series), column, wanted.dimension, where));
  }
  if (!parts.empty()) return join_series(std::move(parts));
  if (wanted.name.empty()) return std::nullopt;
  throw InputError({wanted.option}, fmt::format("no file has a column '{}'", wanted.name),
                   suggest_name(wanted.name, all_names));
}

}  // namespace brpsim
