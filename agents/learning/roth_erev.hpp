// `roth_erev` is the rule as modified by Nicolaisen, Petrov and Tesfatsion. Of K options, it picks in proportion to
// propensities q:
//
//   q = (1 - recency) * q + (1 - experimentation) * reward     for the chosen one
//   q = (1 - recency) * q + experimentation * q / (K - 1)      for the others
//
// The rule needs rewards of at least 0, so reward = max(0, 1 - (cost - mean cost) / (tolerance * deviation)). Costs
// beyond that point all look alike, which makes it underrate rare spikes.
#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

LearnerType roth_erev_learner();

}  // namespace brpsim
