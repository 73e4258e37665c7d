#pragma once

#include "engine/parameters/spec.hpp"
#include "engine/parameters/value.hpp"

namespace brpsim {

// The value with its numbers parsed and its defaults filled in, or an InputError at the first thing wrong. `path`
// names the value in messages.
Value check_value(const Value& raw, const Spec& declared, const std::string& path = {});

// A finite number as YAML spells it.
std::optional<double> parse_setting_number(std::string_view text);

}  // namespace brpsim
