// Tables and charts of whatever figures a model's cases hold.
#pragma once

#include "scenarios/src/equilibrium/equilibrium_study.hpp"
#include "tools/report/page.hpp"

namespace brpsim {

Document summarise(const EquilibriumStudy& study);
Document describe_equilibria(const EquilibriumStudy& study);
std::vector<Section> equilibrium_sections(const EquilibriumStudy& study);

}  // namespace brpsim
