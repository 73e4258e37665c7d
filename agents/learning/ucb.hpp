// `ucb` is discounted UCB (Garivier and Moulines). With N the discounted number of tries of an option and Q their
// discounted mean cost, it picks the lowest
//
//   Q - bonus * deviation * sqrt(log(sum of N) / N)
//
// Any one choice may be a probe, so its policy, once frozen or logged, is N over the sum of N.
#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

LearnerType ucb_learner();

}  // namespace brpsim
