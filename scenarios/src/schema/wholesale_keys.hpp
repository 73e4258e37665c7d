#pragma once

#include "engine/parameters/spec.hpp"

namespace brpsim {

// A list of groups that each choose a number. `kind` is a record with their own keys, named after the list.
Spec groups_key(const Spec& kind, const Spec& options);

// `day_ahead.auction`, given the declaration of its load.
Spec day_ahead_auction_key(const Spec& load);

// Generators, providers, reserves, services, storage and retail, given the declaration of a list of options.
std::vector<Spec> wholesale_keys(const Spec& options);

}  // namespace brpsim
