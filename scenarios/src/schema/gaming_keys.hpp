#pragma once

#include <functional>

#include "engine/parameters/spec.hpp"

namespace brpsim {

// Declares a value per round from its name, help and unit.
using SeriesKey = std::function<Spec(const std::string&, const std::string&, const std::string&)>;

// foreign_market, strategies and security
std::vector<Spec> gaming_keys(const Spec& options, const SeriesKey& series);

// zone, zones and borders. A further zone takes its keys from those of `scenario`: the core ones, and `party_keys`.
std::vector<Spec> zone_keys(const Spec& scenario, std::vector<std::string> party_keys, const SeriesKey& series);

}  // namespace brpsim
