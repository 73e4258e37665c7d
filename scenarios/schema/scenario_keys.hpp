#pragma once

#include "engine/parameters/spec.hpp"

namespace brpsim {

// Every key of a simulation scenario.
const Spec& scenario_declaration();

}  // namespace brpsim
