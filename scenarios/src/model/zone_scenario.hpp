#pragma once

#include "engine/parameters/value.hpp"

namespace brpsim {

// The names of all zones, the first one's first. Refuses zones, borders and cooperation that do not fit together.
std::vector<std::string> checked_zone_names(const Value& scenario);

// An entry of `zones` as a scenario of its own, with the run's settings and one design.
Value zone_scenario(const Value& scenario, const Value& zone, const Value& case_design);

}  // namespace brpsim
