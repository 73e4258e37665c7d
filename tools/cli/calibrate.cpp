#include "scenarios/src/data/stamp.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/data_options.hpp"
#include "tools/cli/file_report.hpp"
#include "tools/history/calibration/calibration_output.hpp"

namespace brpsim {
namespace {

void run_calibrate(const Arguments& arguments) {
  const std::string path = arguments.text("--output", "calibrated.yaml");
  check_output(arguments, path, arguments.all("FILE"));
  if (arguments.has("--report")) check_output(arguments, arguments.text("--report"), arguments.all("FILE"));
  const std::vector<DataFile> files = data_files(arguments);
  MarketRecord record =
      read_record(files, {arguments.text("--imbalance"), arguments.text("--price"), arguments.text("--day-ahead"),
                          arguments.choice("--positive", {"long", "short"})});
  CalibrationOptions options;
  if (arguments.has("--split")) options.split = parse_instant(arguments.text("--split"), record.zone, {"--split"});
  options.population = parse_population(arguments.text("--brps"));
  options.share = arguments.number("--share", 0.001, 1).value_or(options.share);
  const Calibration fit = calibrate(std::move(record), options);
  write_output(path, fit.scenario);
  if (arguments.has("--report"))
    write_file_report(arguments, arguments.text("--report"), "A calibrated market", calibration_sections(fit, path),
                      files, fit.assumptions);
  print_answer(arguments, {.summary = [&] { return summarise(fit, path); },
                           .details = [&] { return describe(fit); },
                           .json = [&] { return as_json(fit, path); },
                           .next = {"Next", arguments.program + " run " + shell_word(path)}});
  if (!shows_warnings_itself(arguments)) print_warnings(fit.record.warnings);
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
                         report_option(),
                         details_option(),
                         json_option(),
                         markdown_option()}),
      {"brpsim calibrate elia.csv smard.csv --day-ahead Belgien --split 2023-04-01 -o belgium.yaml",
       "brpsim calibrate own.csv --imbalance saldo --positive short --price preis --timezone Europe/Berlin"},
      run_calibrate};
}

}  // namespace brpsim
