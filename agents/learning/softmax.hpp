// `softmax` keeps an expected cost Q per option, starting at 0, in money per MWh of portfolio:
//
//   Q[chosen] += recency * (cost - Q[chosen])
//
// and picks in proportion to exp(-Q / temperature).
#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

LearnerType softmax_learner();

}  // namespace brpsim
