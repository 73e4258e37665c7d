#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

// Listed in markets/rulebooks/built_in_designs.cpp, since the national rules build on this folder.
std::vector<DesignType> built_in_designs();

// Throws std::logic_error if the name is taken, or once design_types has been called.
void register_design(DesignType type);

const std::vector<DesignType>& design_types();

// {type: ..., that type's parameters, and any components}
Spec design_declaration();

// From settings that were checked against design_declaration.
Rulebook make_rulebook(const Value& settings, std::size_t lanes);
std::vector<Need> needs_of(const Value& settings);

}  // namespace brpsim
