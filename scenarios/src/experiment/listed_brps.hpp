#pragma once

#include "scenarios/src/model/inputs.hpp"

namespace brpsim {

// In a scenario as it is written, turns each `brps: {file: ...}` into the list that the file holds.
void list_brps_from_files(Value& scenario, Inputs& inputs);

}  // namespace brpsim
