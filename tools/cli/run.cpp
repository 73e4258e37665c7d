#include <fmt/format.h>

#include "scenarios/experiment/runner.hpp"
#include "tools/analysis/comparison_output.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/progress.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

void print_comparison(const Arguments& arguments, const std::filesystem::path& log) {
  const Comparison comparison = compare_cases(LogFile(log), {});
  print_result(
      arguments,
      [&] {
        Document document = describe(comparison);
        document.paragraph("Log: " + log.string());
        return document;
      },
      [&] { return as_json(comparison); });
  print_warnings(comparison.warnings);
}

void run(const Arguments& arguments) {
  const std::filesystem::path scenario = arguments.text("SCENARIO");
  RunOptions options;
  options.log = arguments.text("--output", scenario.stem().string() + ".h5");
  options.force = arguments.has("--force");
  options.threads = thread_count(arguments);
  const Experiment experiment = Experiment::from_file(scenario, arguments.all("--set"));
  print_warnings(experiment.inputs().warnings());
  {
    Progress progress;
    options.keep_going = [&](double share) { return progress.keep_going(share); };
    if (!run_experiment(experiment, options)) {
      throw Interrupted{progress.signal(), fmt::format("{} is marked as unfinished", options.log.string())};
    }
  }
  print_comparison(arguments, options.log);
}

}  // namespace

Command run_command() {
  return {"run",
          "Run a scenario, write its log and compare its cases",
          {{"SCENARIO", "", "The scenario's YAML file", Option::Count::required},
           {"-o,--output", "LOG.h5", "The log (default: the scenario's file name with .h5, in this folder)"},
           force_option(),
           set_option(),
           threads_option(),
           json_option()},
          {"brpsim run scenarios/settlement-designs.yaml",
           "brpsim run study.yaml -o long.h5 --set rounds=100000 --set designs.penalty.k=1.4"},
          run};
}

}  // namespace brpsim
