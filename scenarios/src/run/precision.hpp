// `replicate_until`: more replications until an interval is narrow enough.
#pragma once

#include "scenarios/src/run/progress_index.hpp"

namespace brpsim {

// Given the first `count` replications of every case: `count` if they are precise enough, or else how many to have
// next, which may exceed the maximum.
std::size_t replications_needed(const Experiment& experiment, const ProgressIndex& progress, std::size_t count);

}  // namespace brpsim
