#pragma once

#include "engine/parameters/spec.hpp"

namespace brpsim {

// Every key of a simulation scenario.
const Spec& scenario_declaration();

// An entry of `designs`.
Spec named_design_declaration();

// An entry of `strategies`.
Spec strategy_key();

}  // namespace brpsim
