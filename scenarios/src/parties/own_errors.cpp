#include "scenarios/src/parties/own_errors.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/statistics/estimate.hpp"
#include "engine/statistics/regression.hpp"

namespace brpsim {
namespace {

void read_history(const Value& history, GroupSettings& group, ZoneBuilder& builder) {
  Series error = builder.series(history["meter"], {Dimension::power});
  const Series schedule = builder.series(history["schedule"], {Dimension::power});
  if (!error.recorded || schedule.process.sd > 0)
    throw InputError(history.where, "a history comes from files", "write, for example, meter: {file: meter.csv}");
  std::vector<double> mw = error.recorded->values;
  if (schedule.recorded) mw.resize(std::min(mw.size(), schedule.recorded->values.size()));
  std::vector<double> planned_mw;
  for (std::int64_t round = 0; round < std::ssize(mw); ++round)
    planned_mw.push_back(schedule.expected(round, builder.model.clock));
  if (const std::optional<double> factor = factor_between(mw, planned_mw)) {
    throw InputError(history["meter"].where,
                     fmt::format("the meter reads {:.3g} times the schedule, so their units differ", *factor),
                     "give each its 'unit', such as MW or kWh");
  }
  add_scaled(mw, -1, planned_mw);
  for (double& value : mw) value *= history["consumer"].flag() ? -1 : 1;
  // These two only set the scale of what a BRP observes. The first week gives them, so that a longer run begins alike.
  const std::span first_week =
      std::span(mw).first(std::min<std::size_t>(mw.size(), std::chrono::hours(168) / builder.model.period + 1));
  group.error.mean = mean_of(first_week) / group.size_mw;
  group.error.sd = std::max(first_week.size() > 1 ? sd_of(first_week) / group.size_mw : 0, 1e-6);
  error.recorded = std::make_shared<const GridValues>(GridValues{.values = std::move(mw)});
  group.recorded_error_mw = error;
}

double mean_square_of(const Series& series) {
  std::vector<double> values = series.recorded ? series.recorded->values : series.daily_shape;
  if (values.empty()) values = {0};
  for (double& value : values) value = std::max(value + series.process.mean, 0.0);
  return dot(values, values) / static_cast<double>(values.size()) + series.process.sd * series.process.sd;
}

}  // namespace

std::optional<double> factor_between(const std::vector<double>& meter, const std::vector<double>& schedule) {
  double products = 0, meter_squares = 0, schedule_squares = 0;
  for (std::size_t at = 0; at < meter.size(); ++at) {
    if (std::isnan(meter[at] + schedule[at])) continue;
    products += meter[at] * schedule[at];
    meter_squares += meter[at] * meter[at];
    schedule_squares += schedule[at] * schedule[at];
  }
  // A meter that follows its schedule closely, at a third or three times its size, is no forecast error.
  const double factor = products / schedule_squares;
  const bool follows = products > 0.9 * std::sqrt(meter_squares * schedule_squares);
  return follows && (factor > 3 || factor < 1.0 / 3) ? std::optional(factor) : std::nullopt;
}

void read_own_errors(const Value& keys, GroupSettings& group, ZoneBuilder& builder) {
  if (const Value* history = keys.find("history")) {
    for (const std::string other : {"error", "profile"}) {
      if (keys.has(other))
        throw InputError(keys[other].where, fmt::format("the 'history' gives the errors of '{}'", group.name),
                         "remove '" + other + "'");
    }
    if (group.is_trader)
      throw InputError(history->where, "a trader meters nothing", "remove 'history', or change the kind");
    read_history(*history, group, builder);
  }
  const Value* profile = keys.find("profile");
  if (profile == nullptr) return;
  if (group.error.sd == 0)
    throw InputError(profile->where, "a profile scales the error, and there is none", "give an 'error' with an 'sd'");
  group.profile = builder.series(*profile, {Dimension::price});
  group.profile_mean_square = std::max(mean_square_of(*group.profile), 1e-12);
}

}  // namespace brpsim
