// The keys and the results of the supply-function game.
#pragma once

#include "engine/parameters/spec.hpp"
#include "engine/parameters/value.hpp"

namespace brpsim {

Spec supply_function_declaration();

// `settings` must have been checked against the declaration. The result's `status` is `pure_equilibrium`, or
// `approximate_mixed` when its figures are expectations under mixed strategies.
Value solve_supply_function(const Value& settings, double penalty);

}  // namespace brpsim
