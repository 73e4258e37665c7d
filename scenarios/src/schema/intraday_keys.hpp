#pragma once

#include "engine/parameters/spec.hpp"

namespace brpsim {

// `price` declares a series.
Spec intraday_key(const Spec& price);

}  // namespace brpsim
