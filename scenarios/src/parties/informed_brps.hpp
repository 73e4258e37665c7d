// The keys that make a group of BRPs informed.
#pragma once

#include "scenarios/src/model/zone_builder.hpp"

namespace brpsim {

// Reads a group's `information`, and applies the design's gate closure to it or, without any, to the group's error.
// The group's loadings must be known.
void read_information(const Value& keys, GroupSettings& group, ZoneBuilder& builder);

// Has the group's rule act on what it knows, where its keys do not say how.
void act_on_information(const GroupSettings& group, Value& learner);

}  // namespace brpsim
