// `fictitious_play` answers the history of what everyone else did together: it averages what each option would have
// cost in every round, and picks the cheapest.
#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

LearnerType fictitious_play_learner();

}  // namespace brpsim
