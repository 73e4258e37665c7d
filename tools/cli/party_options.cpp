#include "tools/cli/party_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/parameters/check.hpp"
#include "scenarios/src/data/dataset.hpp"
#include "scenarios/src/data/file_set.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/parties/own_errors.hpp"
#include "scenarios/src/schema/scenario_keys.hpp"
#include "tools/cli/data_options.hpp"
#include "tools/cli/design_option.hpp"
#include "tools/cli/file_report.hpp"

namespace brpsim {
namespace {

std::map<std::string, std::string> columns_of(const Arguments& arguments) {
  std::map<std::string, std::string> columns;
  for (const std::string& column : arguments.all("--day-ahead")) columns["day_ahead_price"] = column;
  for (const std::string& given : arguments.all("--input")) {
    const std::size_t equals = given.find('=');
    if (equals == std::string::npos)
      throw InputError({"--input " + given}, "this is not NAME=COLUMN",
                       "write, for example, --input day_ahead_price=Belgien");
    const std::vector<std::string> names = recorded_input_names();
    columns[names[index_of_name(Value::of(given.substr(0, equals)), names, "input")]] = given.substr(equals + 1);
  }
  return columns;
}

TimeSeries party_series(const Arguments& arguments, const std::string& option) {
  std::vector<TimeSeries> parts;
  for (const DataFile& file : expand(data_file_from(arguments, arguments.text(option)))) {
    const Dataset dataset(file);
    const ColumnInfo& found = dataset.column(arguments.text(option + "-column"));
    const ColumnInfo column{found.name, arguments.text("--unit", found.unit), Role::none, false};
    if (column.unit.empty()) {
      throw InputError({file.path.string()}, fmt::format("'{}' has no unit", column.name),
                       "put it in the header, or give --unit MW, MWh, kW or kWh");
    }
    parts.push_back(in_model_units(dataset.series(found), column, Dimension::power, {file.path.string()}));
  }
  return join_series(std::move(parts));
}

}  // namespace

std::vector<Option> with_party_options(const std::vector<Option>& own) {
  std::vector<Option> options{
      {"FILE", "", "The operator's files: imbalances, prices, bids", Option::Count::one_or_more}};
  options.insert(options.end(), own.begin(), own.end());
  options.insert(options.end(),
                 {{"--input", "NAME=COLUMN", "Names the column of an input, if the layout does not; may be repeated",
                   Option::Count::repeated},
                  {"--day-ahead", "COLUMN", "The same for the day-ahead price"},
                  {"--positive", "long|short", "What a positive imbalance means in the files"},
                  {"--schedule", "FILE", "The party's scheduled net infeed"},
                  {"--schedule-column", "NAME", "Its column, if there are several"},
                  {"--meter", "FILE", "Its metered net infeed"},
                  {"--meter-column", "NAME", "Its column, if there are several"},
                  {"--unit", "UNIT", "Of both, if their headers do not say"},
                  {"--consumer", "", "Both are consumption, so that metering more is being short", Option::Count::flag},
                  report_option(),
                  force_option(),
                  details_option(),
                  json_option(),
                  markdown_option()});
  return with_data_options(std::move(options));
}

std::vector<Value> designs_from(const Arguments& arguments) {
  std::vector<Value> designs;
  for (const std::string& given : arguments.all("--design")) {
    for (const Value& design : read_design_option(given).unchecked)
      designs.push_back(check_value(design, named_design_declaration(), "design"));
  }
  checked_names(designs, "design");
  return designs;
}

RecordedPeriods history_from(const Arguments& arguments, const std::vector<DataFile>& files) {
  const std::string positive = arguments.choice("--positive", {"long", "short"});
  if (arguments.has("--report")) {
    std::vector<std::string> inputs{arguments.text("--meter"), arguments.text("--schedule")};
    for (const DataFile& file : files) inputs.push_back(file.path.string());
    check_output(arguments, arguments.text("--report"), inputs);
  }
  return {files, columns_of(arguments), positive.empty() ? std::nullopt : std::optional(positive == "short")};
}

std::optional<PartyRecord> party_from(const Arguments& arguments, const RecordedPeriods& history,
                                      OtherUnits other_units, std::vector<std::string>& warnings) {
  if (arguments.has("--schedule") != arguments.has("--meter"))
    throw InputError({}, "a bill needs both --schedule and --meter", "they may name the same file");
  if (!arguments.has("--meter")) return std::nullopt;
  const TimeSeries meter = party_series(arguments, "--meter");
  PartyRecord party{history.on_rows(meter), arguments.has("--consumer"), arguments.number("--size", 0)};
  const std::vector<double> schedule = history.on_rows(party_series(arguments, "--schedule"));
  if (const std::optional<double> factor = factor_between(party.imbalance_mw, schedule)) {
    const std::string cause =
        fmt::format("the meter reads {:.3g} times the schedule, so their units seem to differ", *factor);
    if (other_units == OtherUnits::refuse)
      throw InputError({meter.file, 1}, cause, "put each file's unit in its header, such as [MW] or [kWh]");
    warnings.push_back(cause);
  }
  double billed_hours = 0;
  for (std::size_t row = 0; row < history.size(); ++row) {
    party.imbalance_mw[row] = (party.imbalance_mw[row] - schedule[row]) * (party.is_consumer ? -1 : 1);
    if (!std::isnan(party.imbalance_mw[row])) billed_hours += in_hours(history.row(row).end - history.row(row).start);
  }
  if (billed_hours == 0)
    throw InputError({meter.file}, "the meter, the schedule and the history share no period",
                     "check their dates with 'brpsim data'");
  double metered_hours = 0;
  for (const Observation& row : meter.observations) metered_hours += in_hours(row.end - row.start);
  if (metered_hours > billed_hours + 1e-6) {
    warnings.push_back(
        fmt::format("{:g} of the meter's {:g} hours lack a reading, a schedule or a history, and are not billed",
                    metered_hours - billed_hours, metered_hours));
  }
  const auto is_gap = [](const Observation& row, const Observation& next) {
    return std::isnan(next.value) || next.start > row.end;
  };
  if (const auto gap = std::ranges::adjacent_find(meter.observations, is_gap); gap != meter.observations.end())
    warnings.push_back(fmt::format("{}: the first gap in the readings begins at {}",
                                   Location{meter.file, gap[1].line}.text(), format_instant(gap->end)));
  return party;
}

}  // namespace brpsim
