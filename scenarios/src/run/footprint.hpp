#pragma once

#include <optional>

#include "scenarios/src/experiment/experiment.hpp"

namespace brpsim {

// How an experiment is to be carried out.
struct RunPlan {
  enum class Work { run, extend, merge, search };

  Work work = Work::run;
  std::size_t threads = 1;         // of each process
  std::size_t processes = 1;       // that share the run
  std::size_t processes_here = 1;  // that share this machine
  std::size_t shards = 1;
  double case_scale = 1;  // how many cases each stands for, where the experiment is a sample of a sweep
  std::optional<std::size_t> replications = {};  // of every case, in place of the scenario's
};

// What it will take.
struct Footprint {
  double agent_steps = 0;
  double memory_bytes = 0;  // of one process
  double job_bytes = 0;     // the part of that which each further thread adds
  std::size_t busy_threads = 0;
  double comparison_bytes = 0;  // the memory that comparing the finished log takes
  double log_bytes = 0;
  double journal_bytes = 0;  // which stays until the log is whole

  [[nodiscard]] double disk_bytes() const { return log_bytes + journal_bytes; }
};

inline constexpr StoredKinds uncompressed{1, 1, 1, 1};

// `kept` is the share of each kind of number that compression leaves.
Footprint estimate_footprint(const Experiment& experiment, const RunPlan& plan, const StoredKinds& kept = uncompressed);

// How many lanes the first job of these replications of a case has.
std::size_t batch_width(const CaseInfo& info, std::size_t replications, std::size_t jobs_wanted);

}  // namespace brpsim
