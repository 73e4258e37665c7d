#pragma once

#include "scenarios/src/experiment/jobs.hpp"
#include "scenarios/src/log/log_file.hpp"
#include "scenarios/src/run/progress_index.hpp"

namespace brpsim {

// Which replications a log holds.
struct LogScope {
  Shard shard;
  std::optional<std::size_t> replications;  // of every case, where `replicate_until` has decided it

  [[nodiscard]] std::vector<std::uint32_t> of(const Experiment& experiment, std::size_t case_index) const;
};

// A log with the scenario and no results, which stands in the log's place while the run lasts.
void write_unfinished_log(const Experiment& experiment, const Shard& shard, const std::filesystem::path& path);

// Turns the journals of a finished run into its log.
void assemble_log(const Experiment& experiment, const LogScope& scope, const ProgressIndex& progress,
                  const std::filesystem::path& path, const Poll& poll);

Shard shard_of(const LogFile& log);

}  // namespace brpsim
