// `q_learning` keeps an expected cost Q per context and option. After the n-th try of one,
//
//   Q += max(recency, 1 / n) * (cost + discount * lowest Q of the next context - Q)
//
// It picks the cheapest option of the context, or with chance epsilon any. `epsilon_greedy` has a single context.
#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

LearnerType q_learning_learner();
LearnerType epsilon_greedy_learner();

}  // namespace brpsim
