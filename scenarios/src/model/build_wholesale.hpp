#pragma once

#include "scenarios/src/model/wholesale_model.hpp"

namespace brpsim {

// Nothing if the scenario has no such parties or markets.
std::optional<WholesaleModel> build_wholesale(const Value& scenario);

// A group that chooses a number other than an imbalance. With no learner, the number is 0.
BidderSettings bidders_of(const Value& settings);

}  // namespace brpsim
