#pragma once

#include "engine/parameters/spec.hpp"

namespace brpsim {

const Spec& auction_declaration();

}  // namespace brpsim
