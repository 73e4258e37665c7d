#include "tools/history/assessment/unknowns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "engine/parameters/check.hpp"
#include "engine/random/space_filling.hpp"
#include "scenarios/src/model/naming.hpp"

namespace brpsim {
namespace {

Ranges default_ranges() {
  using enum UnknownRange::Spacing;
  return {{{
      {.name = "own",
       .meaning = "the share of its own error that a BRP foresees",
       .low = 0.3,
       .high = 0.9,
       .source = "in Britain, 2016 to 2018, about 88% of the wind forecast's error was closed; the low end is assumed",
       .narrowed_by = "wind or solar forecasts with their outturn (--forecast and --outturn)"},
      {.name = "system",
       .meaning = "how well a BRP foresees the rest of the system",
       .low = 0.02,
       .high = 0.7,
       .source = "the British intraday index showed 2% to 6% of the imbalance's variance; the high end is assumed",
       .narrowed_by = "the accuracy of traders' own imbalance forecasts (then set --range system=LOW:HIGH)"},
      {.name = "impact",
       .meaning = "how steeply intraday prices move, against imbalance prices",
       .low = 0.03,
       .high = 1,
       .spacing = ratio,
       .most = 100,
       .source = "0.7 against 22 GBP/MWh per GW in Britain; at 1, trading is as dear as balancing",
       .narrowed_by = "an intraday price index (--intraday), or the depth of the order book near the gate"},
      {.name = "caution",
       .meaning = "how far risk and limits hold BRPs back, against the slope of imbalance prices",
       .low = 0,
       .high = 2.5,
       .spacing = fourth_root,
       .most = 100,
       .source = "leaning against Britain's past imbalance still paid 1.6 to 4.5 GBP/MWh; the high end is assumed, and "
                 "is higher for erratic prices",
       .narrowed_by = "BRPs' own imbalances by period, which the operator has (then set --range caution=LOW:HIGH)"},
      {.name = "share",
       .meaning = "the responding BRPs' share of the imbalance's change from period to period",
       .low = 0.1,
       .high = 0.8,
       .source = "assumed",
       .narrowed_by = "BRPs' own imbalances by period, which the operator has (then set --share)"},
  }}};
}

}  // namespace

double UnknownRange::at(double share) const {
  if (spacing == Spacing::ratio && low > 0) return low * std::pow(high / low, share);
  if (spacing == Spacing::even) return std::lerp(low, high, share);
  return std::pow(std::lerp(std::pow(low, 0.25), std::pow(high, 0.25), share), 4);
}

Ranges ranges_with(const std::vector<std::string>& given) {
  Ranges ranges = default_ranges();
  for (const std::string& text : given) {
    const Location where{"--range " + text};
    const std::size_t equals = text.find('=');
    const std::string ends = text.substr(equals + 1);
    const std::optional<double> low = parse_setting_number(ends.substr(0, ends.find(':')));
    const std::optional<double> high = parse_setting_number(ends.substr(ends.find(':') + 1));
    if (equals == std::string::npos || !low || !high)
      throw InputError(where, "this is not NAME=LOW:HIGH", "write, for example, --range own=0.5:0.8");
    Value name = Value::of(text.substr(0, equals));
    name.where = where;
    UnknownRange& range = ranges.at(index_of_name(name, names_of(ranges), "unknown"));
    if (*low > *high) throw InputError(where, "the ends are reversed", "give its low end first");
    if (*low < 0 || *high > range.most)
      throw InputError(where, fmt::format("'{}' lies from 0 to {:g}", range.name, range.most),
                       "keep both ends within that");
    range.low = *low;
    range.high = *high;
    range.source = "given";
    range.is_users = true;
  }
  return ranges;
}

void narrow_own_forecasts(Ranges& ranges, double passed_on) {
  UnknownRange& own = ranges.of(Unknown::own);
  if (own.is_users || !(passed_on > 0 && passed_on < 1)) return;
  // Wind and solar are only part of all errors, so a margin stays.
  own.low = std::max(1 - passed_on - 0.15, 0.0);
  own.high = std::min(1 - passed_on + 0.1, 0.95);
  own.source = fmt::format("{:.0f}% of the given forecast's error reaches the recorded imbalance", 100 * passed_on);
}

void widen_caution(Ranges& ranges, double explained_share) {
  UnknownRange& caution = ranges.of(Unknown::caution);
  if (!caution.is_users) caution.high /= std::max(explained_share, 0.25);
}

std::vector<Setting> settings_within(const Ranges& ranges, std::size_t count, std::uint64_t seed) {
  const UnitPoints points = latin_hypercube(count, unknown_count, seed);
  std::vector<Setting> settings(count);
  for (std::size_t index = 0; index < count; ++index) {
    for (std::size_t k = 0; k < unknown_count; ++k) settings[index][k] = ranges[k].at(points[index][k]);
  }
  return settings;
}

}  // namespace brpsim
