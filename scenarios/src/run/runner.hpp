#pragma once

#include <chrono>
#include <functional>

#include "engine/parallel/team.hpp"
#include "scenarios/src/experiment/jobs.hpp"
#include "scenarios/src/log/work_folder.hpp"
#include "scenarios/src/run/footprint.hpp"
#include "scenarios/src/run/journal_mark.hpp"
#include "scenarios/src/run/progress_index.hpp"

namespace brpsim {

struct RunOptions {
  std::filesystem::path log;
  bool force = false;
  bool ignore_limits = false;  // of memory and disk
  std::size_t threads = 1;
  std::size_t processes_here = 1;  // of the team, on this machine
  std::chrono::duration<double> checkpoint_every{60};
  Shard shard;
  // Called on the calling thread several times a second, with the share that is done. False stops the run, which
  // then throws Stopped and can be resumed.
  std::function<bool(double)> keep_going;
  std::function<void(const std::string&)> warn = [](const std::string&) {};
  // May add to a whole log, but not to a shard, before it takes its name.
  std::function<void(const Experiment&, const std::filesystem::path& draft, const RunOptions&)> annotate;

  [[nodiscard]] Poll poll_at(double share) const;
  [[nodiscard]] RunPlan plan(RunPlan::Work work, std::size_t processes = 1) const;
  // For building the experiment of a new run: refuses a sweep that is far too large.
  [[nodiscard]] Experiment::Preview preview(std::size_t processes = 1) const;
  // Throws InputError if the memory or the disk is too small. `stored_bytes` is as for judge_size.
  void require_room(const Experiment& experiment, const RunPlan& plan, std::optional<double> stored_bytes = {}) const;
};

// Runs every case and writes the log.
void run_experiment(const Experiment& experiment, const RunOptions& options, Team& team);

// Does whatever the work folder lacks, and replaces the log by the finished one. The team's leader holds the lock.
void finish_run(const Experiment& experiment, const WorkFolder& folder, const RunOptions& options, Team& team);

}  // namespace brpsim
