#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

const std::vector<DesignType>& design_types();

// {type: ..., and that type's parameters}
Spec design_declaration();

// From settings that were checked against design_declaration.
std::unique_ptr<Design> make_design(const Value& settings, std::size_t lanes);

}  // namespace brpsim
