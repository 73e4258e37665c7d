#pragma once

#include <functional>

#include "scenarios/experiment/experiment.hpp"

namespace brpsim {

struct RunOptions {
  std::filesystem::path log;
  bool force = false;
  std::size_t threads = 1;
  // Called on the calling thread several times a second, with the share that is done. False stops the run.
  std::function<bool(double)> keep_going;
};

// Runs every case and writes the log. False if it was stopped, which leaves the log marked as unfinished.
bool run_experiment(const Experiment& experiment, const RunOptions& options);

}  // namespace brpsim
