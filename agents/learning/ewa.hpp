// `ewa` is experience-weighted attraction (Camerer and Ho). With N the experience and A an option's attraction,
//
//   N' = phi * (1 - kappa) * N + 1
//   A' = (phi * N * A + (1 if chosen, else delta) * payoff) / N'
//
// and it picks in proportion to exp(lambda * A). The rule depends on the zero and the unit of payoffs: here a payoff
// is what the option saves against the mean option in that round, and lambda is per running mean absolute payoff.
#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

LearnerType ewa_learner();

}  // namespace brpsim
