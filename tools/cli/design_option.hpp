#pragma once

#include <string>
#include <vector>

#include "engine/parameters/value.hpp"

namespace brpsim {

struct GivenDesigns {
  Location where;
  std::vector<Value> unchecked;
};

// What follows --design: a type, a design in YAML, or a file with one design or a scenario's `designs`.
GivenDesigns read_design_option(const std::string& given);

}  // namespace brpsim
