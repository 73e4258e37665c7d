// Makes every check of a finished run, and stores the lists in its log.
#pragma once

#include "scenarios/src/run/runner.hpp"
#include "tools/analysis/comparison.hpp"

namespace brpsim {

// From now on, a whole log that is written with these options is examined before it appears. `comparison` then holds
// its cases, so that they need not be read again.
void examine_when_finished(RunOptions& options, std::optional<Comparison>& comparison);

}  // namespace brpsim
