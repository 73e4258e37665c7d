#pragma once

#include "scenarios/src/model/zone_builder.hpp"

namespace brpsim {

// The zone's standing ladder, and the interventions that apply to it under the case's design.
void add_ladders_and_interventions(ZoneBuilder& builder);

// The names of all zones, the first one's first.
std::vector<std::string> zone_names(const Value& scenario);

// Records how the zones balance together from a round on, if the design says.
void read_cooperation(const Value& design, std::int64_t round, const Value& scenario, Model& model);

}  // namespace brpsim
