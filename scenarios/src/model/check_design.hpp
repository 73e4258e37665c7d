#pragma once

#include "scenarios/src/model/zone_builder.hpp"

namespace brpsim {

// Makes room in the zone for a design that it will use. Refuses one that cannot work there, and warns of each input
// for which it uses a stand-in.
void use_design(const Value& design, ZoneBuilder& builder);

// What the design's gate closure multiplies forecast errors by.
double error_scale(const Value& scenario, const Value& design);

}  // namespace brpsim
