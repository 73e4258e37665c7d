#pragma once

#include "scenarios/src/model/inputs.hpp"

namespace brpsim {

// Refuses a design that cannot work in the scenario, and warns of each input for which it uses a stand-in.
void check_design(const Value& design, const Value& scenario, Inputs& inputs);

}  // namespace brpsim
