#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scenarios/src/data/dataset.hpp"

namespace brpsim {
namespace {

struct SourcedObservation {
  Observation observation;
  const TimeSeries* source = nullptr;
};

InputError disagreement(const SourcedObservation& kept, const SourcedObservation& next) {
  const auto describe = [](const Observation& one) {
    return fmt::format("{} for the {} from {}", one.value, format_duration(one.end - one.start),
                       format_instant(one.start));
  };
  return {{next.source->file, next.observation.line},
          fmt::format("'{}' is {} here, but {} in {}", next.source->name, describe(next.observation),
                      describe(kept.observation), Location{kept.source->file, kept.observation.line}.text()),
          "keep one of the two: a later download may hold corrected values"};
}

}  // namespace

TimeSeries join_series(std::vector<TimeSeries> parts) {
  if (parts.size() <= 1) return parts.empty() ? TimeSeries{} : std::move(parts.front());
  std::vector<const TimeSeries*> sources;
  sources.reserve(parts.size());
  for (const TimeSeries& part : parts) sources.push_back(&part);
  common_currency(sources);
  for (const TimeSeries& part : parts) {
    if (part.area.empty() || parts.front().area.empty() || part.area == parts.front().area) continue;
    throw InputError(
        {part.file},
        fmt::format("this file is of the area {}, but {} is of {}", part.area, parts.front().file, parts.front().area),
        "name the files of one area only");
  }
  std::vector<SourcedObservation> all;
  for (const TimeSeries& part : parts) {
    for (const Observation& observation : part.observations) all.push_back({observation, &part});
  }
  std::stable_sort(all.begin(), all.end(),
                   [](const auto& one, const auto& other) { return one.observation.start < other.observation.start; });

  TimeSeries joined{fmt::format("{} (and {} more)", parts.front().file, parts.size() - 1), parts.front().name, {}};
  for (const TimeSeries& part : parts) joined.unit = part.unit.empty() ? joined.unit : part.unit;
  joined.sign_is_known = std::ranges::all_of(parts, &TimeSeries::sign_is_known);
  std::vector<Observation>& kept = joined.observations;
  const TimeSeries* last_source = nullptr;
  for (const auto& [observation, source] : all) {
    const bool overlaps = !kept.empty() && observation.start < kept.back().end;
    if (overlaps && std::isnan(observation.value)) continue;
    if (overlaps && !std::isnan(kept.back().value)) {
      // Equal numbers over unequal intervals would be different energies.
      const bool same = observation.start == kept.back().start && observation.end == kept.back().end;
      if (same && observation.value == kept.back().value) continue;
      throw disagreement({kept.back(), last_source}, {observation, source});
    }
    if (overlaps) kept.pop_back();
    kept.push_back(observation);
    last_source = source;
  }
  return joined;
}

}  // namespace brpsim
