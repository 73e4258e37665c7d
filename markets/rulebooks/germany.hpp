// The German single price (reBAP). Since 2022 it is the most extreme, in the system's direction, of
//
//   1. the mean, by volume, of each step's marginal price;
//   2. the intraday index, moved outward by max(10, 25%) * min(1, |S| / 500 MW);
//   3. a parabola from module 2 at 80% of the reserves through 19,998 at all of them and any further ones, with no cap.
//
// In 2019 it was the net cost of activation over the net energy, with caps, a tie to the intraday price and a
// surcharge near the end of the reserves.
#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

DesignType germany_design();
DesignType germany_2019_design();

}  // namespace brpsim
