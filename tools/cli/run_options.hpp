// The arguments that say how a run is carried out, which `check` takes too.
#pragma once

#include "scenarios/src/run/runner.hpp"
#include "tools/cli/command.hpp"

namespace brpsim {

Option ignore_limits_option();

// For work on this log.
RunOptions options_for(const std::string& log, const Arguments& arguments);
// For a new run of the SCENARIO, with its log and shard.
RunOptions options_for_scenario(const Arguments& arguments);

}  // namespace brpsim
