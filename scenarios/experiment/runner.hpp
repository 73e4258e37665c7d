#pragma once

#include <chrono>
#include <functional>

#include "engine/parallel/team.hpp"
#include "scenarios/experiment/experiment.hpp"
#include "scenarios/experiment/jobs.hpp"
#include "scenarios/log/progress_index.hpp"
#include "scenarios/log/work_folder.hpp"

namespace brpsim {

struct RunOptions {
  std::filesystem::path log;
  bool force = false;
  std::size_t threads = 1;
  std::chrono::duration<double> checkpoint_every{60};
  Shard shard;
  // Called on the calling thread several times a second, with the share that is done. False stops the run, which
  // then throws Stopped and can be resumed.
  std::function<bool(double)> keep_going;
  std::function<void(const std::string&)> warn = [](const std::string&) {};

  [[nodiscard]] Poll poll_at(double share) const;
};

// Runs every case and writes the log.
void run_experiment(const Experiment& experiment, const RunOptions& options, Team& team);

// Does whatever the work folder lacks, and replaces the log by the finished one. The team's leader holds the lock.
void finish_run(const Experiment& experiment, const WorkFolder& folder, const RunOptions& options, Team& team);

}  // namespace brpsim
