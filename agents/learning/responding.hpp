// Lets a rule that knows only options act on the observation. Its choice becomes a correction on top of a line:
//
//   position = option - close_forecast * forecast - against_signal * signal / size + sum of option_k * score_k / 3
//
// Each figure k in `responds_to` has a copy of the rule, which picks what to add when that figure is three standard
// deviations above its mean. All copies learn from the same cost.
#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

// The keys for this, which every rule takes.
std::vector<Spec> responding_keys();

// The rule as it is, if its settings have none of them.
std::unique_ptr<Learner> make_responding(const LearnerType& type, const LearnerSetup& setup);

}  // namespace brpsim
