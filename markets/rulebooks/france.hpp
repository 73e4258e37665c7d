// France prices from V, the volume-weighted mean price in the system's direction (upward when balanced). Today both
// sides get V, moved against them by k * |V|. In 2005 only the side that worsened the system did.
#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

DesignType france_design();
DesignType france_2005_design();

}  // namespace brpsim
