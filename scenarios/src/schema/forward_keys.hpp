#pragma once

#include "engine/parameters/spec.hpp"

namespace brpsim {

// `day_ahead.forward`
Spec forward_market_key();
// How errors depend on a design's `gate_closure`.
Spec forecast_key();

}  // namespace brpsim
