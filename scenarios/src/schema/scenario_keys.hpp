#pragma once

#include "engine/parameters/spec.hpp"

namespace brpsim {

// Every key of a simulation scenario, with those of further kinds of party and market.
Spec declare_scenario(const std::vector<Spec>& further_keys);

// An entry of `designs`.
Spec named_design_declaration();

// What a group chooses from: a list, or an evenly spaced range.
Spec options_key();

// The keys of `brps` that say how to read its file.
Spec brp_file_declaration();

}  // namespace brpsim
