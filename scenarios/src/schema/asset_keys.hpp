#pragma once

#include "scenarios/src/schema/gaming_keys.hpp"

namespace brpsim {

// Of a battery alone, as `brpsim position` takes them.
std::vector<Spec> battery_keys();

Spec assets_key(const Spec& options, const SeriesKey& series);

}  // namespace brpsim
