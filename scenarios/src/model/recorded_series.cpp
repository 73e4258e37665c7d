#include "scenarios/src/model/recorded_series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scenarios/src/data/collection.hpp"
#include "scenarios/src/data/row_selection.hpp"
#include "scenarios/src/data/stamp.hpp"
#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {
namespace {

// A scenario that ran before must still run, so what stops a command is a warning here.
void warn_of_doubtful_sign(const Dataset& dataset, const TimeSeries& imbalance, const Location& where, Inputs& inputs) {
  const ColumnInfo* price = dataset.find(Role::imbalance_price);
  if (price == nullptr) price = dataset.find(Role::price_short);
  if (price == nullptr || imbalance.sign_is_known) return;
  const TimeSeries prices = dataset.series(*price);
  if (prices_rise_with(imbalance, prices))
    inputs.warn(where,
                fmt::format("prices rise with '{}', so it may be positive when the system is short; set 'positive'",
                            imbalance.name));
}

TimeSeries read_column(const DataFile& file, const Value& settings, const Value& scenario, SeriesUse use,
                       Inputs& inputs) {
  const Dataset dataset(file);
  const ColumnInfo* by_role = settings.has("column") || use.role == Role::none ? nullptr : dataset.find(use.role);
  const ColumnInfo& found = by_role != nullptr ? *by_role : dataset.column(settings.text_or("column", ""));
  ColumnInfo column = found;
  column.unit = settings.text_or("unit", found.unit);
  if (const Value* positive = settings.find("positive")) {
    column.positive_is_short = positive->text == "short";
  } else if (found.positive_is_short && settings["scale"].number < 0) {
    inputs.warn(settings.where,
                fmt::format("'{}' is already turned so that positive is long, and 'scale' turns it back", found.name));
  }
  if (const std::string currency = currency_of(column.unit);
      !currency.empty() && !may_be_one_currency(currency, scenario["currency"].text) && settings["scale"].number == 1) {
    inputs.warn(settings.where,
                fmt::format("'{}' is in {}, but the scenario's 'currency' is {}; set that, or convert with 'scale'",
                            found.name, currency, scenario["currency"].text));
  }
  for (const std::string& note : dataset.notes()) inputs.warn({file.path.string()}, note);

  TimeSeries series = in_model_units(dataset.series(found), column, use.dimension, settings.where);
  if (column.unit.empty() && use.dimension == Dimension::power && settings["scale"].number == 1)
    inputs.warn(settings.where,
                fmt::format("'{}' has no unit, and is taken to be in MW; set 'unit' to say so", found.name));
  if (use.role == Role::system_imbalance && !settings.has("positive") && settings["scale"].number > 0)
    warn_of_doubtful_sign(dataset, series, settings.where, inputs);
  if (!series.observations.empty())
    inputs.covers(file.path.string(), series.observations.front().start, series.observations.back().end);
  for (Observation& observation : series.observations) {
    observation.value *= settings["scale"].number;
    if (std::abs(observation.value) > Spec::largest) {
      throw InputError({series.file, observation.line}, fmt::format("{:g} is too large a value", observation.value),
                       "correct it, or leave the cell empty if it stands for a missing value");
    }
  }
  return series;
}

}  // namespace

TimeGrid grid_of(const Value& scenario, const Location& needed_at) {
  const Value* start = scenario.find("start");
  if (start == nullptr) {
    throw InputError(needed_at, "a data file with times is used, but the scenario has no 'start'",
                     "add the instant of round 0, such as start: 2023-01-01T00:00:00+01:00");
  }
  return {parse_instant(start->text, scenario.text_or("timezone", ""), start->where),
          Duration(scenario["period"].integer()), scenario["rounds"].integer()};
}

std::string grid_key(const Value& scenario) {
  return fmt::format("{} {} {} {}", scenario.text_or("timezone", ""), scenario.text_or("start", ""),
                     scenario["period"].text, scenario["rounds"].text);
}

Coverage coverage_of(const Value& settings) {
  Coverage coverage;
  if (const Value* fill = settings.find("fill")) {
    coverage.fill = fill->is_number() ? Fill::constant : fill->text == "linear" ? Fill::linear : Fill::previous;
    coverage.fill_value = fill->number;
  }
  if (const Value* repeat = settings.find("repeat")) {
    coverage.repeat = repeat->flag();
    if (repeat->kind != Value::Kind::flag) coverage.repeat_after = Duration(repeat->integer());
  }
  return coverage;
}

std::shared_ptr<const GridValues> recorded_series(const Value& settings, const Value& scenario, SeriesUse use,
                                                  Inputs& inputs) {
  if (auto given = inputs.column_in_memory(settings)) return given;
  const std::string key = fmt::format("{} {} {}", static_cast<int>(use.role), to_yaml(settings), grid_key(scenario));
  return inputs.cached<GridValues>(key, [&] {
    const TimeGrid grid = grid_of(scenario, settings.where);
    std::vector<TimeSeries> parts;
    const std::vector<DataFile> files = inputs.open(settings, scenario);
    parts.reserve(files.size());
    for (const DataFile& file : files) parts.push_back(read_column(file, settings, scenario, use, inputs));
    refuse_unused_conditions(files.front());
    const TimeSeries series = join_series(std::move(parts));
    GridValues values = put_on_grid(series, grid, coverage_of(settings), settings.where);
    if (values.filled_steps > 0) {
      inputs.warn(settings.where, fmt::format("{} periods of '{}' are filled in", values.filled_steps, series.name));
    }
    return values;
  });
}

std::shared_ptr<const GridValues> recorded_swings(const Value& settings, const Value& scenario, const GridValues& means,
                                                  Inputs& inputs) {
  if (inputs.column_in_memory(settings)) return nullptr;
  const std::int64_t steps = scenario["steps"].integer();
  auto swings =
      inputs.cached<GridValues>(fmt::format("{} steps {} {}", steps, to_yaml(settings), grid_key(scenario)), [&] {
        Value by_step = scenario;
        by_step.set("period", Value::of(scenario["period"].number / static_cast<double>(steps)));
        by_step.set("rounds", Value::of(static_cast<double>(std::ssize(means.values) * steps)));
        GridValues values = *recorded_series(settings, by_step, {Dimension::power, Role::system_imbalance}, inputs);
        for (std::size_t step = 0; step < values.values.size(); ++step)
          values.values[step] -= means.values[step / steps];
        if (std::ranges::all_of(values.values, [](double mw) { return mw == 0; })) values.values.clear();
        return values;
      });
  return swings->values.empty() ? nullptr : swings;
}

}  // namespace brpsim
