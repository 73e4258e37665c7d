// What can be put on any design. Changes to its prices apply in this order: dead band, incentive, scarcity, floor
// and cap, fee.
#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

// `account_design` declares what a consumption account may be priced by.
std::vector<Spec> component_keys(const Spec& account_design);

// Adds the components that the settings name, once the rulebook has its accounts.
void add_components(const Value& settings, Rulebook& rulebook);

}  // namespace brpsim
