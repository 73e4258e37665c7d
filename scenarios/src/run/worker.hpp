#pragma once

#include <atomic>

#include "scenarios/src/run/assemble.hpp"
#include "scenarios/src/run/runner.hpp"

namespace brpsim {

// One process's part in a run: it simulates into a journal of its own.
class Worker {
 public:
  Worker(const Experiment& experiment, const WorkFolder& folder, const RunOptions& options, int generation,
         const Team& team);

  // Brings its share of the scope to the last round. Throws Stopped, having saved where it got to.
  void work(const LogScope& scope, const ProgressIndex& progress);

 private:
  void simulate(const Job& job, const ProgressIndex& progress);

  const Experiment& experiment_;
  const WorkFolder& folder_;
  const RunOptions& options_;
  int generation_;
  Shard share_;
  JournalWriter journal_;
  std::atomic<std::uint64_t> steps_done_ = 0;
  std::atomic<bool> stop_ = false;
};

}  // namespace brpsim
