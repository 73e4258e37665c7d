#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/parameters/check.hpp"
#include "markets/settlement/design_table.hpp"
#include "scenarios/src/data/collection.hpp"
#include "scenarios/src/data/file_set.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/schema/scenario_keys.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/data_options.hpp"
#include "tools/cli/design_option.hpp"
#include "tools/cli/file_report.hpp"
#include "tools/history/repricing/repricing_output.hpp"

namespace brpsim {
namespace {

std::vector<Value> designs_of(const Arguments& arguments) {
  std::vector<Value> designs;
  for (const std::string& given : arguments.all("--design")) {
    for (const Value& design : read_design_option(given).unchecked)
      designs.push_back(check_value(design, named_design_declaration(), "design"));
  }
  if (designs.empty())
    throw InputError({}, "no design is given", "add --design TYPE; 'brpsim list designs' shows the types");
  checked_names(designs, "design");
  return designs;
}

std::map<std::string, std::string> columns_of(const Arguments& arguments) {
  std::map<std::string, std::string> columns;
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

std::optional<PartyRecord> party_of(const Arguments& arguments, const RecordedPeriods& history) {
  if (arguments.has("--schedule") != arguments.has("--meter"))
    throw InputError({}, "a bill needs both --schedule and --meter", "they may name the same file");
  if (!arguments.has("--meter")) return std::nullopt;
  const TimeSeries meter = party_series(arguments, "--meter");
  PartyRecord party{history.on_rows(meter), arguments.has("--consumer"), arguments.number("--size", 0)};
  const std::vector<double> schedule = history.on_rows(party_series(arguments, "--schedule"));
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
    print_warnings(std::vector{
        fmt::format("{:g} of the meter's {:g} hours lack a reading, a schedule or a history, and are not billed",
                    metered_hours - billed_hours, metered_hours)});
  }
  return party;
}

void settle(const Arguments& arguments) {
  const std::vector<Value> designs = designs_of(arguments);
  const std::string positive = arguments.choice("--positive", {"long", "short"});
  const std::vector<DataFile> files = data_files(arguments);
  if (arguments.has("--report")) {
    std::vector<std::string> inputs{arguments.text("--meter"), arguments.text("--schedule")};
    for (const DataFile& file : files) inputs.push_back(file.path.string());
    check_output(arguments, arguments.text("--report"), inputs);
  }
  RecordedPeriods history(files, columns_of(arguments),
                          positive.empty() ? std::nullopt : std::optional(positive == "short"));
  const std::optional<PartyRecord> party = party_of(arguments, history);
  SettledHistory settled{history, {}, {}, {}, history.notes()};
  std::vector<std::string>& warnings = settled.warnings;
  std::vector<Instant> starts;
  for (std::size_t row = 0; row < history.size(); ++row) starts.push_back(history.row(row).start);
  for (const Value& design : designs) {
    const Repricing& result = settled.designs.emplace_back(reprice(history, design, party));
    if (const std::string outside = outside_its_time(starts, design); !outside.empty()) warnings.push_back(outside);
    if (std::ranges::count(needs_of(design), Need::intraday_price) > 0 &&
        std::ranges::count(history.absent(), "intraday_price") > 0) {
      warnings.push_back(result.name + ": the day-ahead price stands in for the intraday index");
    }
    for (const auto& [wanted, rows] : result.skipped_for_want_of) {
      if (10 * rows > history.size())
        warnings.push_back(
            fmt::format("{}: {} of {} rows lack an input: {}. Add a file with it, or name its column with --input",
                        result.name, rows, history.size(), wanted));
    }
  }
  settled.is_common = common_rows(history, settled.designs);
  if (party) {
    settled.published = bill_of(history, *party, published_prices_for(history, *party), settled.is_common);
    for (Repricing& design : settled.designs)
      design.bill = bill_of(history, *party, design.party_prices, settled.is_common);
  }
  if (arguments.has("--report")) {
    write_file_report(arguments, arguments.text("--report"), "A recorded history, repriced",
                      repricing_sections(settled), files,
                      {"everyone's imbalances and bids stay as they were recorded",
                       "two prices match if they lie within 0.02 of each other"});
  }
  if (arguments.has("--csv")) {
    print_text(as_csv(settled));
  } else {
    print_answer(arguments, {.summary = [&] { return summarise(settled); },
                             .details = [&] { return describe(settled); },
                             .json = [&] { return as_json(settled); },
                             .next = details_or_report(arguments)});
  }
  if (!shows_warnings_itself(arguments)) print_warnings(warnings);
}

}  // namespace

Command settle_command() {
  return {"settle",
          "Price a recorded history under one or more designs, and bill a party",
          with_data_options(
              {{"FILE", "", "The operator's files: imbalances, prices, bids", Option::Count::one_or_more},
               {"--design", "TYPE", "A type, YAML such as '{type: penalty, k: 1.2}', or a .yaml file; may be repeated",
                Option::Count::repeated},
               {"--input", "NAME=COLUMN", "Names the column of an input, if the layout does not; may be repeated",
                Option::Count::repeated},
               {"--positive", "long|short", "What a positive imbalance means in the files"},
               {"--schedule", "FILE", "The party's scheduled net infeed"},
               {"--schedule-column", "NAME", "Its column, if there are several"},
               {"--meter", "FILE", "Its metered net infeed"},
               {"--meter-column", "NAME", "Its column, if there are several"},
               {"--unit", "UNIT", "Of both, if their headers do not say"},
               {"--consumer", "", "Both are consumption, so that metering more is being short", Option::Count::flag},
               {"--size", "MW", "The party's size, for tolerance bands"},
               {"--csv", "", "Print every row's prices", Option::Count::flag},
               report_option(),
               force_option(),
               details_option(),
               json_option(),
               markdown_option()}),
          {"brpsim settle ods047.csv --design belgium",
           "brpsim settle ods047.csv smard.csv --input day_ahead_price=Belgien --design belgium \\\n"
           "    --design two_price --schedule plan.csv --meter meter.csv"},
          settle};
}

}  // namespace brpsim
