// Whether a run fits the memory and the disk, judged before anything is written.
#pragma once

#include "scenarios/src/run/footprint.hpp"
#include "scenarios/src/run/machine_limits.hpp"

namespace brpsim {

struct Capacity {
  MemoryLimit memory;
  std::optional<double> disk_bytes;
};

// What there is for a run that writes this log. What it replaces counts as free: a work folder, and the log itself
// unless it is a merge, which keeps that to the end.
Capacity capacity_for(const RunPlan& plan, const std::filesystem::path& log);

struct Verdict {
  std::string shortage;  // empty if it fits
  std::string fix;
  std::string warning;                               // if it is close
  std::optional<double> compressed_disk_bytes = {};  // where it fits only when compressed

  [[nodiscard]] bool fits() const { return shortage.empty(); }
  // Throws InputError unless it fits.
  void enforce(const Location& where) const;
};

// A merge gives the size of its shards, which says more than any estimate.
Verdict judge_size(const Experiment& experiment, const RunPlan& plan, const Capacity& capacity,
                   std::optional<double> stored_bytes = {});

// Refuses a sweep that is far too large from a sample of it, since building all its cases would take minutes.
Experiment::Preview refuse_huge_sweep(const RunPlan& plan, const std::filesystem::path& log);

std::string format_size(double bytes);  // "1.2 GB"

}  // namespace brpsim
