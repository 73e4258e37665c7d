#include <fmt/format.h>

#include "engine/core/names.hpp"
#include "engine/simd/arrays.hpp"
#include "scenarios/experiment/footprint.hpp"
#include "tools/cli/commands.hpp"
#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

void check(const Arguments& arguments) {
  const Experiment experiment = Experiment::from_file(arguments.text("SCENARIO"), arguments.all("--set"));
  const std::size_t threads = thread_count(arguments);
  const Footprint footprint = estimate_footprint(experiment, threads);
  const double seconds = estimate_seconds(experiment, threads);
  const Model first = experiment.model(0);
  const auto& warnings = experiment.inputs().warnings();

  const auto document = [&] {
    TextTable facts{{}, {}, 2};
    facts.rows = {
        {"cases", format_count(static_cast<double>(experiment.cases().size()))},
        {"BRPs", format_count(static_cast<double>(first.agents()))},
        {"replications", format_count(static_cast<double>(first.replications))},
        {"rounds", format_count(static_cast<double>(first.rounds)) + " of " + format_duration(first.period)},
        {"time", fmt::format("about {} on {} ({})", format_seconds(seconds),
                             counted(static_cast<double>(threads), "thread"), instruction_set())},
        {"memory", "about " + format_bytes(footprint.memory_bytes)},
        {"log", "at most about " + format_bytes(footprint.log_bytes) + ", and as much again until the run ends"},
    };
    if (first.start) {
      facts.rows.push_back(
          {"span", format_instant(*first.start) + " to " + format_instant(*first.start + first.rounds * first.period)});
    }
    for (const InputFile& file : experiment.inputs().files()) facts.rows.push_back({"data", file.name});
    Document result;
    result.heading(arguments.text("SCENARIO") + " is valid");
    result.table(facts);
    return result;
  };
  const auto json = [&] {
    return json_object({{"valid", true},
                        {"cases", names_of(experiment.cases())},
                        {"agents", first.agents()},
                        {"replications", first.replications},
                        {"rounds", first.rounds},
                        {"agent_steps", footprint.agent_steps},
                        {"seconds", seconds},
                        {"memory_bytes", footprint.memory_bytes},
                        {"log_bytes", footprint.log_bytes},
                        {"instruction_set", instruction_set()},
                        {"data_files", names_of(experiment.inputs().files())},
                        {"warnings", std::vector<std::string>(warnings.begin(), warnings.end())}});
  };
  print_result(arguments, document, json);
  print_warnings(warnings);
}

}  // namespace

Command check_command() {
  return {"check",
          "Validate a scenario and its data, and estimate time, memory and log size",
          {{"SCENARIO", "", "The scenario's YAML file", Option::Count::required},
           set_option(),
           threads_option(),
           json_option()},
          {"brpsim check scenarios/settlement-designs.yaml", "brpsim check study.yaml --set log.level=agents"},
          check};
}

}  // namespace brpsim
