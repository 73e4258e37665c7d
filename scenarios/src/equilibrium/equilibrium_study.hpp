// An equilibrium scenario: one case for each point of its sweep and each penalty.
#pragma once

#include "engine/parameters/spec.hpp"

namespace brpsim {

struct EquilibriumStudy {
  std::string name;
  std::string model;
  // Records with `penalty`, `point` (the swept keys' values), `status`, `message` and the model's figures.
  std::vector<Value> cases;
};

// The keys under `equilibrium`: one record for each model, named after it.
std::vector<Spec> equilibrium_model_keys();
// A scenario whose `equilibrium` fits one of `models`.
Spec equilibrium_declaration(const std::vector<Spec>& models = equilibrium_model_keys());

EquilibriumStudy solve_equilibria(const Value& raw);

}  // namespace brpsim
