#pragma once

#include "scenarios/src/model/inputs.hpp"

namespace brpsim {

// The model of one of the scenario's designs. `scenario` has been checked key by key; this checks what lies between
// keys, and reads the data.
Model build_model(const Value& scenario, std::size_t design, Inputs& inputs);

// A zone's own keys: the scenario's for the first, and an entry of `zones` for another.
inline const Value& keys_of_zone(const Value& scenario, std::size_t zone) {
  return zone == 0 ? scenario : scenario["zones"].items[zone - 1];
}
inline Value& keys_of_zone(Value& scenario, std::size_t zone) {
  return zone == 0 ? scenario : scenario.find("zones")->items[zone - 1];
}

}  // namespace brpsim
