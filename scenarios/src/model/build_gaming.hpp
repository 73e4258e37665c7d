#pragma once

#include "scenarios/src/model/model.hpp"

namespace brpsim {

// Adds a checked entry of `strategies` to a model that is otherwise built, and a provider's bid to its ladders.
void add_strategy(const Value& keys, Model& model);

}  // namespace brpsim
