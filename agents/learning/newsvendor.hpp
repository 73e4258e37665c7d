// `newsvendor` takes prices as given. It averages c_short = P_short - P_da and c_long = P_da - P_long, and moves
//
//   target += step * range * (c_short if it was short, else -c_long) / (|c_short| + |c_long|)
//
// which rests where it is long with chance c_short / (c_short + c_long). That is the best position only if its own
// error is unrelated to the prices. Risk aversion adds the slope of the variance, A * (cost - mean cost), as a weight.
#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

LearnerType newsvendor_learner();

}  // namespace brpsim
