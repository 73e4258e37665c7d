// Addressing a setting from outside the file. Steps are joined by dots. A list's entry goes by its name, by its
// index from 0, or by * for all of them: brps.small.count, designs[2].k, brps.*.learner.recency.
#pragma once

#include "engine/parameters/value.hpp"

namespace brpsim {

// Creates the keys that are missing on the way. A null value removes the key.
void set_at_path(Value& root, const std::string& path, const Value& value);

// Applies "KEY=VALUE", where VALUE is YAML.
void apply_override(Value& root, const std::string& assignment);

}  // namespace brpsim
