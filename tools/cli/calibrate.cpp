#include "tools/cli/commands.hpp"
#include "tools/cli/data_options.hpp"
#include "tools/cli/file_report.hpp"
#include "tools/cli/record_options.hpp"
#include "tools/history/assessment/assessment_output.hpp"
#include "tools/history/calibration/calibration_output.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

constexpr const char* calibration_title = "A calibrated market";

ShellCommand running(const Arguments& arguments, const std::string& path) {
  return {"Next", arguments.program + " run " + shell_word(path)};
}

void calibrate_in_equilibrium(const Arguments& arguments, const std::vector<DataFile>& files, const std::string& path) {
  check_scenario_output(arguments, path);
  const FittedMarket market = market_from(arguments, files);
  Assessment fit = assessment_from(arguments, market, 4);
  fit.trials.resize(1);
  write_scenario(fit, path);
  if (arguments.has("--report")) {
    std::vector<Section> sections = assessment_sections(fit);
    sections.insert(sections.begin(), {.title = "The answer", .text = summarise_fit(fit, path), .is_front = true});
    write_file_report(arguments, arguments.text("--report"), calibration_title, sections, files, fit.assumptions);
  }
  Value json = as_json(fit);
  add_field(json, {"scenario", path});
  print_answer(arguments, {.summary = [&] { return summarise_fit(fit, path); },
                           .details = [&] { return describe(fit); },
                           .json = [&] { return json; },
                           .next = running(arguments, path)});
  if (shows_warnings_itself(arguments)) return;
  print_warnings(fit.doubts);
  print_warnings(fit.warnings);
}

void run_calibrate(const Arguments& arguments) {
  const std::string path = arguments.text("--output", "calibrated.yaml");
  check_output(arguments, path, arguments.all("FILE"));
  if (arguments.has("--report")) check_output(arguments, arguments.text("--report"), arguments.all("FILE"));
  const std::vector<DataFile> files = data_files(arguments);
  if (arguments.has("--today")) return calibrate_in_equilibrium(arguments, files, path);
  for (const char* option : {"--intraday", "--forecast", "--outturn", "--range"}) {
    if (arguments.has(option))
      throw InputError({option}, "only the fit in equilibrium reads this", "add --today DESIGN");
  }
  MarketRecord record = record_from(arguments, files, false);
  CalibrationOptions options;
  options.split = split_from(arguments, record);
  options.population = population_from(arguments);
  options.share = arguments.number("--share", 0.001, 1).value_or(options.share);
  const Calibration fit = calibrate(std::move(record), options);
  write_output(path, fit.scenario);
  if (arguments.has("--report"))
    write_file_report(arguments, arguments.text("--report"), calibration_title, calibration_sections(fit, path), files,
                      fit.assumptions);
  print_answer(arguments, {.summary = [&] { return summarise(fit, path); },
                           .details = [&] { return describe(fit); },
                           .json = [&] { return as_json(fit, path); },
                           .next = running(arguments, path)});
  if (!shows_warnings_itself(arguments)) print_warnings(fit.record.warnings);
}

}  // namespace

Command calibrate_command() {
  return {"calibrate",
          "Fit a scenario to recorded imbalances, prices and bids",
          with_record_options(
              {{"-o,--output", "SCENARIO.yaml", "Where to write the scenario (default: calibrated.yaml)"},
               {"--today", "DESIGN", "Fit in equilibrium under this rule, as assess does; a CSV file is written too"},
               {"--split", "DATE", "Fit before it and check after it (default: 70% of the way)"},
               {"--share", "FRACTION", "The population's share of the imbalance's variance (default: 0.5)"},
               report_option()}),
          {"brpsim calibrate elia.csv smard.csv --day-ahead Belgien --split 2023-04-01 -o belgium.yaml",
           "brpsim calibrate own.csv --imbalance saldo --positive short --price preis --timezone Europe/Berlin"},
          run_calibrate};
}

}  // namespace brpsim
