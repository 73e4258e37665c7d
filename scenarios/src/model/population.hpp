#pragma once

#include "scenarios/src/model/inputs.hpp"

namespace brpsim {

// A group's `options`, which must suit its learner.
std::vector<double> checked_options(const Value& group, const Value& learner);

// Fills in the model's groups and common shocks from `brps` and `error_correlation`.
void build_population(const Value& scenario, Inputs& inputs, Model& model);

}  // namespace brpsim
