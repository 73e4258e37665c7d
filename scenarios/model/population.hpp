#pragma once

#include "scenarios/model/inputs.hpp"

namespace brpsim {

// Fills in the model's groups and common shocks from `brps` and `error_correlation`.
void build_population(const Value& scenario, Inputs& inputs, Model& model);

}  // namespace brpsim
