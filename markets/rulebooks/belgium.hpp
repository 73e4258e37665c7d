// Belgium since 2022 has one price: the marginal up price plus alpha if the system is short or balanced, and else the
// marginal down price less alpha. Alpha is 0 up to 150 MW, and beyond that
//
//   cp * 200 / (1 + exp((450 - x) / 65))
//
// where x is the mean size of this period's imbalance and the last one's. cp fades it out as the price turns extreme.
// Until 2005, prices were percentages of the day-ahead price.
#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

DesignType belgium_design();
DesignType belgium_2024_design();
DesignType belgium_2005_design();

}  // namespace brpsim
