#pragma once

#include "agents/assets/flexibility.hpp"
#include "scenarios/src/model/zone_builder.hpp"

namespace brpsim {

// From checked `battery_keys`, and perhaps a `reserve`. Throws InputError for one that cannot exist.
FlexibilitySettings battery_from(const Value& keys);

// After the interventions, whose designs may delay what assets see.
void add_assets(ZoneBuilder& builder);

}  // namespace brpsim
