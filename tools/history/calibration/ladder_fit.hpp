#pragma once

#include "tools/history/calibration/record.hpp"

namespace brpsim {

struct LadderFit {
  Bids bids;
  bool relative = false;  // to the day-ahead price
  bool from_bids = false;
};

// From the first `rounds` of the record. With bids, it is their median price at each volume. Without, it is a
// monotone fit of the imbalance price against the imbalance. Prices are offsets from the day-ahead price where that
// fits better.
LadderFit fit_ladder(const MarketRecord& record, std::size_t rounds);

}  // namespace brpsim
