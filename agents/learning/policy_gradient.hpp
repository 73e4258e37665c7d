// `policy_gradient` is REINFORCE (Williams) with a normal policy and a running baseline. After trying the target
// plus z standard deviations,
//
//   target -= step * range * z * (cost - mean cost) / deviation
#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

LearnerType policy_gradient_learner();

}  // namespace brpsim
