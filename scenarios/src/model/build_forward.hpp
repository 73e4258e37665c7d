#pragma once

#include "scenarios/src/model/inputs.hpp"
#include "scenarios/src/model/model.hpp"

namespace brpsim {

// For a scenario that has `day_ahead.forward`, given its BRPs.
ForwardModel build_forward(const Value& scenario, const std::vector<GroupSettings>& groups, Inputs& inputs);

// What the design's gate closure multiplies forecast errors by.
double error_scale(const Value& scenario, const Value& design);

}  // namespace brpsim
