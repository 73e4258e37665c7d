#include <fmt/format.h>

#include <cmath>

#include "scenarios/src/data/stamp.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/data_options.hpp"
#include "tools/history/calibration/calibration.hpp"
#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

Document describe(const Calibration& fit, const std::string& path) {
  const MarketRecord& record = fit.record;
  const std::string split = format_instant(record.start_of(fit.fitted_rounds));
  Document document;
  document.heading(fmt::format("Fitted on {} to {}", format_instant(record.start_of(0)), split));
  TextTable sources{{}};
  for (const std::string& source : record.sources) sources.rows.push_back({source});
  document.table(sources);

  document.heading(
      fmt::format("Held back: {} to {}", split, format_instant(record.start_of(record.imbalance_mw.size()))));
  TextTable distributions{{"", "recorded", "simulated", "naive"}};
  for (const FitCheck& check : fit.distributions) {
    const NumberFormat format(check.name.ends_with("autocorrelation") ? 2 : 1);
    distributions.rows.push_back(
        {check.label, format.plain(check.recorded), format.plain(check.fitted), format.plain(check.naive)});
  }
  document.table(distributions);
  TextTable errors{{"mean absolute error", "fitted", "naive"}};
  for (const FitCheck& check : fit.errors)
    errors.rows.push_back({check.label, NumberFormat(1).plain(check.fitted), NumberFormat(1).plain(check.naive)});
  document.table(errors);
  document.paragraph("The naive model has an independent normal imbalance, and settles at the day-ahead price.");
  document.paragraph("Scenario: " + path);
  return document;
}

Value process_json(const ProcessFit& process) {
  return json_object({{"mean", process.mean},
                      {"sd", process.sd},
                      {"autocorrelation", process.autocorrelation},
                      {"df", process.degrees_of_freedom.value_or(std::nan(""))},
                      {"daily_shape", process.daily_shape}});
}

Value as_json(const Calibration& fit, const std::string& path) {
  const auto bid_json = [](const Bid& bid) { return json_object({{"mw", bid.mw}, {"price", bid.price}}); };
  return json_object(
      {{"scenario", path},
       {"split", format_instant(fit.record.start_of(fit.fitted_rounds))},
       {"sources", fit.record.sources},
       {"imbalance", process_json(fit.imbalance)},
       {"day_ahead", process_json(fit.day_ahead)},
       {"ladder", json_object({{"from_bids", fit.ladder.from_bids},
                               {"relative_to_day_ahead", fit.ladder.relative},
                               {"up", json_list(fit.ladder.bids.up, bid_json)},
                               {"down", json_list(fit.ladder.bids.down, bid_json)}})},
       {"held_back",
        json_by_name(
            fit.distributions,
            [](const FitCheck& check) {
              return json_object({{"recorded", check.recorded}, {"simulated", check.fitted}, {"naive", check.naive}});
            })},
       {"errors", json_by_name(fit.errors, [](const FitCheck& check) {
          return json_object({{"fitted", check.fitted}, {"naive", check.naive}});
        })}});
}

void run_calibrate(const Arguments& arguments) {
  const std::string path = arguments.text("--output", "calibrated.yaml");
  check_output(arguments, path, arguments.all("FILE"));
  MarketRecord record = read_record(
      data_files(arguments), {arguments.text("--imbalance"), arguments.text("--price"), arguments.text("--day-ahead"),
                              arguments.choice("--positive", {"long", "short"})});
  CalibrationOptions options;
  if (arguments.has("--split")) options.split = parse_instant(arguments.text("--split"), record.zone, {"--split"});
  options.population = parse_population(arguments.text("--brps"));
  options.share = arguments.number("--share", 0.001, 1).value_or(options.share);
  const Calibration fit = calibrate(std::move(record), options);
  write_output(path, fit.scenario);
  print_result(
      arguments, [&] { return describe(fit, path); }, [&] { return as_json(fit, path); });
  print_warnings(fit.record.warnings);
}

}  // namespace

Command calibrate_command() {
  return {
      "calibrate",
      "Fit a scenario to recorded imbalances, prices and bids",
      with_data_options({{"FILE", "", "Files with the imbalance, its price or bids, and day-ahead prices",
                          Option::Count::one_or_more},
                         {"-o,--output", "SCENARIO.yaml", "Where to write the scenario (default: calibrated.yaml)"},
                         force_option(),
                         {"--imbalance", "COLUMN", "The system imbalance, if the layout is not known"},
                         {"--positive", "long|short", "What a positive imbalance means in that column"},
                         {"--price", "COLUMN", "The imbalance price, if the layout is not known"},
                         {"--day-ahead", "COLUMN", "The day-ahead price, if a file has several"},
                         {"--split", "DATE", "Fit before it and check after it (default: 70% of the way)"},
                         {"--brps", "COUNTxMW,...",
                          "The population, such as 5x200,3x600,2x1500 (default: ten BRPs sized to the data)"},
                         {"--share", "FRACTION", "The population's share of the imbalance's variance (default: 0.5)"},
                         json_option(),
                         markdown_option()}),
      {"brpsim calibrate elia.csv smard.csv --day-ahead Belgien --split 2023-04-01 -o belgium.yaml",
       "brpsim calibrate own.csv --imbalance saldo --positive short --price preis --timezone Europe/Berlin"},
      run_calibrate};
}

}  // namespace brpsim
