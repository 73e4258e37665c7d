// `fixed` holds one position and never learns.
#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

LearnerType fixed_learner();

}  // namespace brpsim
