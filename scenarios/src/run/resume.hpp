// Going on from logs: finishing, extending and merging.
#pragma once

#include "scenarios/src/run/runner.hpp"

namespace brpsim {

struct Extension {
  std::optional<std::int64_t> rounds;
  std::optional<std::int64_t> replications;
  bool stored_data = false;  // use the log's copies of the data files, whatever became of the files
};

// The log is `options.log`, and its shard is its own.
void resume_log(const Extension& extension, RunOptions options, Team& team);

void merge_logs(const std::vector<std::filesystem::path>& shards, const RunOptions& options);

}  // namespace brpsim
