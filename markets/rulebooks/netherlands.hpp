// The Dutch rule (Netcode elektriciteit, art. 10.29 to 10.31) goes by the regulation state:
//
//    0  both prices are the mid price
//   +1  both are the up price, and -1 the down price
//    2  short is max(up, mid) and long is min(down, mid)
//
// The former incentive component moves them apart, and was reset weekly from how the system had done.
#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

DesignType netherlands_design();

}  // namespace brpsim
