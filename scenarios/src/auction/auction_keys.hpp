#pragma once

#include "engine/parameters/spec.hpp"

namespace brpsim {

// Where everything is in an auction without lines.
inline constexpr const char* default_node = "system";

const Spec& auction_declaration();

}  // namespace brpsim
