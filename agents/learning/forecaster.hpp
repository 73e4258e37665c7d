// `forecaster` regresses the price spread on the last published imbalance and spread, the day-ahead price and the
// time of day. The spread is what a longer position would have earned, found in hindsight at the two ends and the
// middle of its range; under a single price taken as given, that is P - P_da. The same three points give the curvature
// of its cost, which comes from its own price impact or from a gap between the two prices. It takes
//
//   target = (forecast + 2 * curvature * middle) / (2 * curvature + A * variance of the forecast's error)
//
// within its range, so a risk-neutral price taker under a single price goes to one end or the other.
#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

LearnerType forecaster_learner();

}  // namespace brpsim
