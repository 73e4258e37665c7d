#pragma once

#include "scenarios/experiment/experiment.hpp"

namespace brpsim {

// What a run will take.
struct Footprint {
  double agent_steps = 0;
  double memory_bytes = 0;
  double log_bytes = 0;  // before compression
};

Footprint estimate_footprint(const Experiment& experiment, std::size_t threads);

// From timing a short trial of a few cases on this machine.
double estimate_seconds(const Experiment& experiment, std::size_t threads);

}  // namespace brpsim
