// A layout as users declare it in YAML.
#pragma once

#include "engine/parameters/spec.hpp"
#include "scenarios/src/data/layouts.hpp"

namespace brpsim {

Spec layout_declaration();

// From checked settings.
FileLayout layout_from(const Value& settings);

}  // namespace brpsim
