#pragma once

#include <stdexcept>
#include <string>

namespace brpsim {

// For what must hold whatever the input, so that a failure is a fault in the program or in an extension.
inline void ensure(bool holds, const std::string& broken_rule) {
  if (!holds) throw std::logic_error(broken_rule);
}

}  // namespace brpsim
