#pragma once

#include "scenarios/src/model/inputs.hpp"

namespace brpsim {

// The model of one of the scenario's designs. `scenario` has been checked key by key; this checks what lies between
// keys, and reads the data.
Model build_model(const Value& scenario, std::size_t design, Inputs& inputs);

}  // namespace brpsim
