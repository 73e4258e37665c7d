#include "tools/cli/commands.hpp"
#include "tools/cli/data_options.hpp"
#include "tools/cli/file_report.hpp"
#include "tools/cli/launch.hpp"
#include "tools/cli/record_options.hpp"
#include "tools/history/assessment/assessment_output.hpp"

namespace brpsim {
namespace {

ShellCommand after_assessing(const Arguments& arguments) {
  if (arguments.has("--scenario"))
    return {"Next", arguments.program + " run " + shell_word(arguments.text("--scenario"))};
  if (arguments.has("--output")) return {"The report", shell_word(arguments.text("--output"))};
  return {"For the full report", arguments.typed + " -o assessment.html"};
}

void run_assess(const Arguments& arguments) {
  if (!arguments.has("--reform"))
    throw InputError({}, "no reform is given", "add --reform DESIGN; 'brpsim list designs' shows the types");
  if (arguments.has("--output")) check_output(arguments, arguments.text("--output"), arguments.all("FILE"));
  if (arguments.has("--scenario")) check_scenario_output(arguments, arguments.text("--scenario"));
  const std::int64_t settings = arguments.integer("--settings", 1, 1000).value_or(AssessmentOptions().settings);
  const std::vector<DataFile> files = data_files(arguments);
  const FittedMarket market = market_from(arguments, files);
  const std::unique_ptr<Team> team = join_team();
  Assessment result = assessment_from(arguments, market, settings, team.get());
  if (!team->leads()) return;
  if (settings < 8) result.warnings.emplace_back("so few settings make the ranges too narrow; leave out --settings");
  if (arguments.has("--scenario")) write_scenario(result, arguments.text("--scenario"));
  if (arguments.has("--output"))
    write_file_report(arguments, arguments.text("--output"), "The effect of a reform", assessment_sections(result),
                      files, result.assumptions);
  print_answer(arguments, {.summary = [&] { return summarise(result); },
                           .details = [&] { return describe(result); },
                           .json = [&] { return as_json(result); },
                           .next = after_assessing(arguments)});
  if (shows_warnings_itself(arguments)) return;
  print_warnings(result.doubts);
  print_warnings(result.warnings);
}

}  // namespace

Command assess_command() {
  return {
      "assess",
      "Fit a market to its record, and say what a reform would change once BRPs have adapted",
      with_record_options(
          {{"--today", "DESIGN", "The rule under which the record was made: a type, YAML or a file",
            Option::Count::required},
           {"--reform", "REFORM", "A design, or a YAML file with design, balancing and name; may be repeated",
            Option::Count::repeated},
           {"-o,--output", "PAGE.html", "Also write a web page that works offline"},
           {"--scenario", "SCENARIO.yaml", "Also write the typical setting as a scenario, with a CSV file beside it"},
           {"--settings", "N", "How many settings of the unknowns to try (default: 24)"},
           {"--split", "DATE", "Fit before it and check after it (default: hold back every fourth day)"},
           {"--share", "FRACTION", "The same as --range share=FRACTION"}}),
      {"brpsim assess synthetic-record.csv --today two_price --reform single -o reform.html",
       "brpsim assess elia.csv smard.csv --day-ahead Belgien --today belgium --reform two_price"},
      run_assess};
}

}  // namespace brpsim
