// The commands that write a log: run, resume and merge.
#include <fmt/format.h>

#include <csignal>

#include "scenarios/src/run/assemble.hpp"
#include "scenarios/src/run/resume.hpp"
#include "scenarios/src/schema/extends.hpp"
#include "tools/analysis/examination.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/launch.hpp"
#include "tools/cli/print_comparison.hpp"
#include "tools/cli/progress.hpp"
#include "tools/cli/run_options.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

Option checkpoint_option() { return {"--checkpoint", "SECONDS", "How often progress is saved (default: 60)"}; }

// Whatever ends the writing early, the user learns how to go on.
std::optional<Comparison> write_log(RunOptions& options, const std::function<void()>& write) {
  std::optional<Comparison> comparison;
  examine_when_finished(options, comparison);
  std::signal(SIGXFSZ, SIG_IGN);  // a size limit is then a failed write like any other
  Progress progress;
  options.keep_going = [&](double share) { return progress.keep_going(share); };
  const auto advice = [&] {
    return std::filesystem::exists(options.log)
               ? fmt::format("'brpsim resume {}' goes on from here", options.log.string())
               : "nothing was written";
  };
  try {
    write();
  } catch (const Stopped&) {
    throw Interrupted{progress.signal(), advice()};
  } catch (const std::system_error& problem) {
    throw std::runtime_error(fmt::format("{}\n  fix: once that is put right, {}", problem.what(), advice()));
  } catch (const hdf5::Error& problem) {
    throw std::runtime_error(fmt::format("{}\n  fix: once that is put right, {}", problem.what(), advice()));
  }
  return comparison;
}

void print_outcome(const Arguments& arguments, const std::filesystem::path& path,
                   const std::optional<Comparison>& comparison) {
  if (comparison) return print_comparison(arguments, *comparison, {path.string()});
  const LogFile log(path);
  const Shard shard = shard_of(log);
  if (shard.count == 1) return print_comparison(arguments, compare_cases(log), {path.string()});
  print_result(
      arguments,
      [&] {
        Document document;
        document.paragraph(fmt::format("Shard {}/{} is in {}. 'brpsim merge' joins it with the others.", shard.index,
                                       shard.count, path.string()));
        return document;
      },
      [&] {
        return json_object({{"log", path.string()}, {"shard", shard.index}, {"shards", shard.count}});
      });
}

void run(const Arguments& arguments) {
  const std::filesystem::path scenario = arguments.text("SCENARIO");
  RunOptions options = options_for_scenario(arguments);
  const std::unique_ptr<Team> team = join_team();
  std::optional<Experiment> experiment;
  team->together([&] {
    experiment.emplace(read_scenario(scenario, arguments.all("--set")), InputPlaces{scenario.parent_path()},
                       Experiment::Policies::load, options.preview(team->size()));
  });
  if (team->leads()) print_warnings(experiment->inputs().warnings());
  const std::optional<Comparison> comparison = write_log(options, [&] { run_experiment(*experiment, options, *team); });
  experiment.reset();
  if (team->leads()) print_outcome(arguments, options.log, comparison);
}

void resume(Arguments arguments) {
  for (const std::string& assignment : arguments.all("--set")) {
    const std::string key = assignment.substr(0, assignment.find('='));
    if (key != "rounds" && key != "replications")
      throw InputError({"--set " + assignment}, "a run can only be given more rounds or replications",
                       "run a new scenario to change anything else");
    arguments.values["--" + key] = {assignment.substr(std::min(key.size() + 1, assignment.size()))};
  }
  RunOptions options = options_for(arguments.text("LOG"), arguments);
  const Extension extension{arguments.integer("--rounds", 1), arguments.integer("--replications", 1),
                            arguments.has("--stored-data")};
  const std::unique_ptr<Team> team = join_team();
  const std::optional<Comparison> comparison = write_log(options, [&] { resume_log(extension, options, *team); });
  if (team->leads()) print_outcome(arguments, options.log, comparison);
}

void merge(const Arguments& arguments) {
  RunOptions options = options_for(arguments.text("--output"), arguments);
  const std::vector<std::string> shards = arguments.all("LOG");
  const std::optional<Comparison> comparison = write_log(options, [&] {
    merge_logs({shards.begin(), shards.end()}, options);
  });
  print_outcome(arguments, options.log, comparison);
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
           checkpoint_option(),
           {"--shard", "I/N", "Run only part I of N, counting from 0, for 'merge' to join"},
           ignore_limits_option(),
           details_option(),
           json_option()},
          {"brpsim run settlement-designs.yaml",
           "brpsim run study.yaml -o long.h5 --set rounds=100000 --set designs.penalty.k=1.4",
           "mpirun -n 64 brpsim run study.yaml"},
          run};
}

Command resume_command() {
  return {"resume",
          "Finish an interrupted run, or extend a finished one",
          {{"LOG", "", "The run's log", Option::Count::required},
           {"--rounds", "N", "Extend to this many rounds"},
           {"--replications", "N", "Extend to this many replications"},
           {"--set", "KEY=N", "The same, as rounds=N or replications=N", Option::Count::repeated},
           {"--stored-data", "", "Use the log's copies of data files that have changed since", Option::Count::flag},
           threads_option(),
           checkpoint_option(),
           ignore_limits_option(),
           details_option(),
           json_option()},
          {"brpsim resume study.h5", "brpsim resume study.h5 --rounds 100000 --replications 64"},
          resume};
}

Command merge_command() {
  return {"merge",
          "Join the shards of a run into one log",
          {{"LOG", "", "Every shard, in any order", Option::Count::one_or_more},
           {"-o,--output", "LOG.h5", "The whole log", Option::Count::required},
           force_option(),
           ignore_limits_option(),
           details_option(),
           json_option()},
          {"brpsim merge study-*.h5 -o study.h5"},
          merge};
}

}  // namespace brpsim
