#include "scenarios/src/run/capacity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scenarios/src/run/trials.hpp"

namespace brpsim {
namespace {

namespace fs = std::filesystem;
using Work = RunPlan::Work;

double bytes_in(const fs::path& path) {
  std::error_code missing;
  if (fs::is_regular_file(path, missing)) return static_cast<double>(fs::file_size(path));
  double bytes = 0;
  for (const fs::directory_entry& entry : fs::directory_iterator(path, missing)) {
    const std::uintmax_t size = entry.file_size(missing);
    if (!missing) bytes += static_cast<double>(size);
  }
  return bytes;
}

// A sample of a sweep may be far off, and the whole is judged afterwards.
double doubt(const RunPlan& plan) { return plan.case_scale > 1 ? 2 : 1; }

std::string memory_fix(const Footprint& footprint, const RunPlan& plan, double available) {
  const double beside_jobs = footprint.memory_bytes - static_cast<double>(footprint.busy_threads) * footprint.job_bytes;
  const double threads = std::floor((available - beside_jobs) / footprint.job_bytes);
  if (plan.work == Work::merge) return "merge on a machine with more memory";
  if (footprint.comparison_bytes > available)
    return "use fewer replications or cases, since all are compared at the end";
  if (threads >= 1) return fmt::format("use fewer threads (--threads {})", threads);
  if (plan.processes_here > 1) return "start fewer processes on each machine";
  if (beside_jobs > footprint.job_bytes) {
    return plan.work == Work::run ? "use fewer replications or cases, or split the run with --shard"
                                  : "use fewer replications or cases";
  }
  return "use fewer parties, options or steps, or a machine with more memory: one thread alone needs " +
         format_size(beside_jobs + footprint.job_bytes);
}

std::string disk_fix(const Experiment& experiment, const RunPlan& plan) {
  if (plan.work == Work::merge) return "write to another disk with -o";
  if (plan.work == Work::extend) return "extend it by less, or move the log to another disk";
  const bool columns_dominate = std::ranges::any_of(experiment.cases(), [](const CaseInfo& info) {
    const StoredKinds& stored = info.size.stored;
    const double structure = info.size.structure / static_cast<double>(info.replications);
    return stored.round_columns + stored.agent_columns > stored.parties + stored.history + structure;
  });
  return fmt::format(
      "{}, write to another disk with -o, or spread the run over several with --shard",
      columns_dominate ? "lower log.level, raise log.every" : "use fewer replications, cases or parties");
}

Verdict judge_plan(const Experiment& experiment, const RunPlan& plan, const Capacity& capacity,
                   std::optional<double> stored_bytes) {
  const Footprint footprint = estimate_footprint(experiment, plan);
  if (footprint.memory_bytes > doubt(plan) * capacity.memory.bytes) {
    return {fmt::format("this needs about {} of memory, but {} is available {}", format_size(footprint.memory_bytes),
                        format_size(capacity.memory.bytes), capacity.memory.source),
            memory_fix(footprint, plan, capacity.memory.bytes), ""};
  }
  if (!capacity.disk_bytes || footprint.disk_bytes() <= *capacity.disk_bytes) return {};

  // Only now is a trial worth its time. Later rounds may compress better than its early ones, hence the margin.
  constexpr double margin = 1.25;
  const double likely = stored_bytes
                            ? std::min(2 * *stored_bytes, footprint.disk_bytes())
                            : estimate_footprint(experiment, plan, estimate_compression(experiment)).disk_bytes();
  const std::string figures =
      fmt::format("the log and its journal need about {} of disk ({} before compression), and {} is available",
                  format_size(likely), format_size(footprint.disk_bytes()), format_size(*capacity.disk_bytes));
  if (likely > margin * doubt(plan) * *capacity.disk_bytes) return {figures, disk_fix(experiment, plan), ""};
  return {"", "", margin * likely > *capacity.disk_bytes ? "the disk may fill up: " + figures : "", likely};
}

}  // namespace

Capacity capacity_for(const RunPlan& plan, const fs::path& log) {
  Capacity capacity{memory_limit(plan.processes_here), std::nullopt};
  if (plan.work != Work::search) capacity.disk_bytes = free_disk_bytes(log);
  if (capacity.disk_bytes)
    *capacity.disk_bytes += bytes_in(log.string() + ".parts") + (plan.work == Work::merge ? 0 : bytes_in(log));
  return capacity;
}

void Verdict::enforce(const Location& where) const {
  if (!fits()) throw InputError(where, shortage, fix + "; --ignore-limits goes ahead regardless");
}

Verdict judge_size(const Experiment& experiment, const RunPlan& plan, const Capacity& capacity,
                   std::optional<double> stored_bytes) {
  Verdict verdict = judge_plan(experiment, plan, capacity, stored_bytes);
  const Value* until = experiment.settings().find("replicate_until");
  if (!verdict.fits() || until == nullptr || plan.work == Work::merge || plan.work == Work::search) return verdict;
  // Only a warning, since the run may well stop earlier.
  RunPlan longest = plan;
  longest.replications = (*until)["max"].integer();
  if (const Verdict at_most = judge_plan(experiment, longest, capacity, {}); !at_most.fits()) {
    verdict.warning = fmt::format("if 'replicate_until' reaches its maximum of {} replications, {}",
                                  *longest.replications, at_most.shortage);
  }
  return verdict;
}

Experiment::Preview refuse_huge_sweep(const RunPlan& plan, const fs::path& log) {
  return [plan, log](const Experiment& sample, double scale) {
    RunPlan scaled = plan;
    scaled.case_scale = scale;
    judge_size(sample, scaled, capacity_for(plan, log)).enforce({sample.settings().where.file});
  };
}

std::string format_size(double bytes) {
  for (const char* unit : {"B", "kB", "MB", "GB", "TB"}) {
    if (bytes < 999.5) return fmt::format("{:.3g} {}", bytes, unit);
    bytes /= 1000;
  }
  return fmt::format("{:.1f} PB", bytes);
}

}  // namespace brpsim
