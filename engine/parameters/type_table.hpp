// Tables from a name in a scenario to a mechanism. Each entry has a `declaration`.
#pragma once

#include <stdexcept>

#include "engine/parameters/spec.hpp"

namespace brpsim {

template <class Type>
std::vector<Spec> declarations_of(const std::vector<Type>& types) {
  std::vector<Spec> declarations;
  declarations.reserve(types.size());
  for (const Type& type : types) declarations.push_back(type.declaration);
  return declarations;
}

template <class Type>
const Type& type_named_in(const Value& checked_settings, const std::vector<Type>& types) {
  const std::string& name = checked_settings["type"].text;
  for (const Type& type : types) {
    if (type.declaration.name == name) return type;
  }
  throw std::logic_error("the type '" + name + "' is not in its table");
}

}  // namespace brpsim
