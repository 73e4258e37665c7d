// `best_response` learns the position as a function of the whole observation, by stochastic Newton steps on its own
// cost (Robbins and Monro, 1951).
//
// Its aim is linear in the observation's standard scores, with a term for each hour and a few curved terms in its
// forecast and signal. Its position is that aim, less a dead band for the half spread, and within its limits. After
// each round it works out what a little more would have cost, its effect on both prices included, and moves every
// weight by
//
//   -gain * (marginal cost + curvature * (aim - position)) * score / curvature
//
// The second term keeps the aim a regression on what would have been best, even where a limit or the band binds. The
// gain falls as 1 / rounds, and rises again when the rules change. The curvature is measured, so nothing has a unit.
#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

LearnerType best_response_learner();

}  // namespace brpsim
