// The built-in kinds of party. Each function reads its keys, if the zone has them, and adds what they describe.
#pragma once

#include "scenarios/src/model/zone_builder.hpp"

namespace brpsim {

void add_external_party(ZoneBuilder& builder);
void add_brps(ZoneBuilder& builder);
// Such a group takes its position in the forward market, and needs no learner.
bool is_forward_retailer(const Value& group, const Value& zone_keys);
// Generators, providers, stores, retailers and consumers.
void add_wholesale_parties(ZoneBuilder& builder);
// After the ladders are known, since some strategies put a bid on them.
void add_strategies(ZoneBuilder& builder);

}  // namespace brpsim
