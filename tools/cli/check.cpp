#include <fmt/format.h>

#include "engine/core/names.hpp"
#include "engine/parameters/check.hpp"
#include "engine/simd/arrays.hpp"
#include "scenarios/src/auction/auction_keys.hpp"
#include "scenarios/src/auction/auction_market.hpp"
#include "scenarios/src/auction/curve_market.hpp"
#include "scenarios/src/equilibrium/equilibrium_study.hpp"
#include "scenarios/src/run/capacity.hpp"
#include "scenarios/src/run/trials.hpp"
#include "scenarios/src/schema/extends.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/progress.hpp"
#include "tools/cli/run_options.hpp"
#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

void print_valid(const Arguments& arguments, const std::string& kind, const std::vector<std::string>& files) {
  const auto document = [&] {
    TextTable facts{{}, {{"command", "brpsim " + kind}}, 2};
    for (const std::string& file : files) facts.rows.push_back({"data", file});
    Document result;
    result.heading(arguments.text("SCENARIO") + " is valid");
    result.table(facts);
    return result;
  };
  print_result(arguments, document, [&] {
    return json_object({{"valid", true}, {"kind", kind}, {"data_files", files}});
  });
}

void check_auction(const Arguments& arguments, const Value& raw, const std::filesystem::path& folder) {
  const Value scenario = check_value(raw, auction_declaration());
  std::vector<std::string> files;
  if (scenario["auction"].has("curves")) {
    solve_curves(scenario["auction"]);
  } else {
    files = build_auction(scenario["auction"], folder).files;
  }
  print_valid(arguments, "auction", files);
}

void check_simulation(const Arguments& arguments, const Value& raw, const std::filesystem::path& folder) {
  const RunOptions options = options_for_scenario(arguments);
  std::optional<Waiting> waiting(std::in_place, "reading the data, building the cases and timing a trial");
  const Experiment experiment(raw, {folder}, Experiment::Policies::load, options.preview());
  const RunPlan plan = options.plan(RunPlan::Work::run);
  const Capacity capacity = capacity_for(plan, options.log);
  const Verdict verdict = judge_size(experiment, plan, capacity);
  if (!options.ignore_limits) verdict.enforce({experiment.settings().where.file});

  const std::size_t threads = plan.threads;
  const Footprint footprint = estimate_footprint(experiment, plan);
  const double seconds = estimate_seconds(experiment, threads) / static_cast<double>(plan.shards);
  const Model first = experiment.model(0);
  std::set<std::string> warnings = experiment.inputs().warnings();
  if (!verdict.fits()) warnings.insert(verdict.shortage + "; " + verdict.fix);
  if (!verdict.warning.empty()) warnings.insert(verdict.warning);
  waiting.reset();

  const auto document = [&] {
    TextTable facts{{}, {}, 2};
    facts.rows = {
        {"cases", format_count(static_cast<double>(experiment.cases().size()))},
        {"BRPs", format_count(static_cast<double>(first.agents()))},
        {"replications", format_count(static_cast<double>(first.replications))},
        {"rounds", format_count(static_cast<double>(first.rounds)) + " of " + format_duration(first.period)},
        {"time", fmt::format("about {} on {} ({})", format_seconds(seconds),
                             counted(static_cast<double>(threads), "thread"), instruction_set())},
        {"memory", "about " + format_size(footprint.memory_bytes)},
        {"log", "at most about " + format_size(footprint.log_bytes) + ", and as much again until the run ends"},
    };
    if (verdict.compressed_disk_bytes)
      facts.rows.push_back({"disk", "about " + format_size(*verdict.compressed_disk_bytes) + " for both, compressed"});
    if (const Value* until = experiment.settings().find("replicate_until")) {
      const double most = (*until)["max"].number;
      facts.rows.push_back({"growth", fmt::format("up to {} replications, which takes {:.3g} times that time and log",
                                                  format_count(most), most / static_cast<double>(first.replications))});
    }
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
                        {"kind", std::string("simulation")},
                        {"fits", verdict.fits()},
                        {"cases", names_of(experiment.cases())},
                        {"agents", first.agents()},
                        {"replications", first.replications},
                        {"rounds", first.rounds},
                        {"agent_steps", footprint.agent_steps},
                        {"seconds", seconds},
                        {"memory_bytes", footprint.memory_bytes},
                        {"log_bytes", footprint.log_bytes},
                        {"disk_bytes", footprint.disk_bytes()},
                        {"memory_available_bytes", capacity.memory.bytes},
                        {"disk_available_bytes", capacity.disk_bytes.value_or(std::nan(""))},
                        {"instruction_set", instruction_set()},
                        {"data_files", names_of(experiment.inputs().files())},
                        {"warnings", std::vector<std::string>(warnings.begin(), warnings.end())}});
  };
  print_result(arguments, document, json);
  print_warnings(warnings);
}

void check(const Arguments& arguments) {
  const std::filesystem::path path = arguments.text("SCENARIO");
  const Value raw = read_scenario(path, arguments.all("--set"));
  if (!raw.has("brps") && raw.has("auction")) return check_auction(arguments, raw, path.parent_path());
  if (!raw.has("brps") && raw.has("equilibrium")) {
    {
      const Waiting waiting("solving, since the models check their keys against each other as they solve");
      solve_equilibria(raw);
    }
    return print_valid(arguments, "equilibrium", {});
  }
  check_simulation(arguments, raw, path.parent_path());
}

}  // namespace

Command check_command() {
  return {"check",
          "Validate a scenario and its data, and estimate time, memory and log size",
          {{"SCENARIO", "", "The scenario's YAML file", Option::Count::required},
           set_option(),
           threads_option(),
           {"-o,--output", "LOG.h5", "Judge the disk that this log would go to"},
           {"--shard", "I/N", "Judge only part I of N"},
           ignore_limits_option(),
           json_option()},
          {"brpsim check settlement-designs.yaml", "brpsim check study.yaml --set log.level=agents"},
          check};
}

}  // namespace brpsim
