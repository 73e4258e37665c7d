// Declared settings, as a JSON Schema and as reference tables.
#pragma once

#include "engine/parameters/spec.hpp"
#include "tools/output/document.hpp"

namespace brpsim {

Value json_schema(const Spec& declared, const std::string& title);

// A row per key, with nested keys as dotted paths. Types that have a list of their own are only named.
TextTable key_table(const std::vector<Spec>& keys);
Value keys_as_json(const std::vector<Spec>& keys);

}  // namespace brpsim
