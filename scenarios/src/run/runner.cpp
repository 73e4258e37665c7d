#include "scenarios/src/run/runner.hpp"

#include <fmt/format.h>

#include "scenarios/src/run/capacity.hpp"
#include "scenarios/src/run/precision.hpp"
#include "scenarios/src/run/worker.hpp"

namespace brpsim {
namespace {

void check_run(const Experiment& experiment, const RunOptions& options) {
  if (const Value* until = experiment.settings().find("replicate_until"); until != nullptr && options.shard.count > 1) {
    throw InputError(until->where, "a shard cannot know when the whole is precise enough",
                     "remove 'replicate_until', or use mpirun");
  }
  std::vector<std::filesystem::path> inputs{experiment.settings().where.file};
  for (const InputFile& file : experiment.inputs().files()) inputs.push_back(file.path);
  if (!options.force && std::filesystem::exists(options.log) &&
      std::filesystem::is_directory(options.log.string() + ".parts")) {
    throw InputError({options.log.string()}, "an unfinished run has this log",
                     "finish it with 'brpsim resume', or start over with --force");
  }
  check_destination(options.log, inputs, options.force);
}

}  // namespace

Poll RunOptions::poll_at(double share) const {
  return [this, share] {
    if (keep_going && !keep_going(share)) throw Stopped();
  };
}

RunPlan RunOptions::plan(RunPlan::Work work, std::size_t processes) const {
  return {work, threads, processes, processes_here, shard.count};
}

Experiment::Preview RunOptions::preview(std::size_t processes) const {
  return ignore_limits ? Experiment::Preview() : refuse_huge_sweep(plan(RunPlan::Work::run, processes), log);
}

void RunOptions::require_room(const Experiment& experiment, const RunPlan& plan,
                              std::optional<double> stored_bytes) const {
  if (ignore_limits) return;
  const Verdict verdict = judge_size(experiment, plan, capacity_for(plan, log), stored_bytes);
  const bool from_scenario = plan.work == RunPlan::Work::run || plan.work == RunPlan::Work::search;
  verdict.enforce({from_scenario ? experiment.settings().where.file : log.string()});
  if (!verdict.warning.empty()) warn(verdict.warning);
}

void run_experiment(const Experiment& experiment, const RunOptions& options, Team& team) {
  WorkFolder folder(options.log);
  team.together([&] {
    if (!team.leads()) return;
    check_run(experiment, options);
    options.require_room(experiment, options.plan(RunPlan::Work::run, team.size()));
    folder.lock();
    check_destination(options.log, {}, options.force);  // another run may have ended since
    folder.discard_work();
    write_unfinished_log(experiment, options.shard, folder.draft());
    publish(folder.draft(), options.log);
  });
  finish_run(experiment, folder, options, team);
}

void finish_run(const Experiment& experiment, const WorkFolder& folder, const RunOptions& options, Team& team) {
  std::optional<ProgressIndex> progress;
  long generation = 0;
  // Nobody writes while anybody reads.
  const auto take_stock = [&](double share) {
    progress.emplace(experiment, folder.journals(), options.poll_at(share));
  };
  team.together([&] {
    if (!folder.is_locked())
      throw InputError({options.log.string()}, "a process cannot see the log's folder",
                       "write the log to a file system that all nodes share");
    take_stock(0);
    generation = folder.next_generation();
  });
  std::optional<Worker> worker;
  team.together([&] { worker.emplace(experiment, folder, options, static_cast<int>(generation), team); });

  const Value* until = experiment.settings().find("replicate_until");
  LogScope scope{options.shard, std::nullopt};
  if (until != nullptr) scope.replications = experiment.cases().front().replications;
  for (bool more = true; more;) {
    team.together([&] { worker->work(scope, *progress); });
    std::size_t needed = 0;
    team.together([&] {
      if (team.leads() || until != nullptr) take_stock(1);
      if (until != nullptr) needed = replications_needed(experiment, *progress, *scope.replications);
    });
    const std::size_t next = until == nullptr ? 0 : std::min<std::size_t>(needed, (*until)["max"].integer());
    more = next > scope.replications.value_or(0);
    if (more) scope.replications = next;
    if (!more && needed > next && team.leads()) {
      options.warn(fmt::format("the interval of {} is still too wide after the maximum of {} replications",
                               (*until)["metric"].text, next));
    }
  }
  worker.reset();
  team.together([&] {
    if (!team.leads()) return;
    assemble_log(experiment, scope, *progress, folder.draft(), options.poll_at(1));
    progress.reset();
    if (options.annotate && options.shard.count == 1) options.annotate(experiment, folder.draft(), options);
    publish(folder.draft(), options.log);
    folder.discard_work();
  });
}

}  // namespace brpsim
