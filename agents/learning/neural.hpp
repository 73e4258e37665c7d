#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

// A deterministic actor-critic (Silver and others, 2014). The actor maps the observation to a choice, and the critic to
// what a little more would cost. After each round, the party works out what a little more and a little less would have
// cost it. The critic learns that, and the actor steps down a blend of the two.
LearnerType neural_learner();

}  // namespace brpsim
