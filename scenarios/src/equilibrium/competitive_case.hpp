// The competitive model, from its keys to the figures of one case.
#pragma once

#include "engine/parameters/spec.hpp"

namespace brpsim {

Spec competitive_declaration();
Value solve_competitive(const Value& settings, double penalty);

}  // namespace brpsim
