// `regret_matching` (Hart and Mas-Colell, with unconditional regrets) averages, for each option, the cost paid less
// what that option would have cost. It picks in proportion to the positive part of those regrets, or the highest
// one if none is positive.
#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

LearnerType regret_matching_learner();

}  // namespace brpsim
