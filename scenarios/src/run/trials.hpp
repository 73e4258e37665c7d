// Estimates that take a short run of a few cases, with fewer parties so that it is quick whatever their size.
#pragma once

#include "scenarios/src/experiment/experiment.hpp"

namespace brpsim {

// On this machine.
double estimate_seconds(const Experiment& experiment, std::size_t threads);

// The share of each kind of number that compression leaves.
StoredKinds estimate_compression(const Experiment& experiment);

}  // namespace brpsim
