// Finds the numbers in a scenario that change nothing, by changing each and running the first rounds again. A number
// that is read shows within a round or two, so only the idle ones take time.
#pragma once

#include "scenarios/src/experiment/experiment.hpp"

namespace brpsim {

struct IdleSetting {
  std::string path;  // "designs.single.cap"
  std::string key;   // "cap"
  // Set if it belongs to one entry of `designs` or of `learners`.
  std::optional<std::size_t> design = {};
  std::optional<std::size_t> learner = {};
};

// Among those that differ from their defaults. `poll` is called between trials.
std::vector<IdleSetting> find_idle_settings(const Experiment& experiment, std::int64_t rounds,
                                            const std::function<void()>& poll);

}  // namespace brpsim
