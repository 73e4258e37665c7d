// Bid ladders from CSV files with one bid a row. The readers keep the file's order and throw InputError.
#pragma once

#include <vector>

#include "markets/balancing/bid.hpp"
#include "scenarios/src/data/data_file.hpp"

namespace brpsim {

// Whether a header names a direction, a volume and a price.
bool is_standing_ladder(const DataFile& file);

// From the columns direction, mw and price.
Bids read_ladder(const DataFile& file);

// From the columns mw and price; if there is a direction column too, only the bids of that side.
std::vector<Bid> read_ladder_side(const DataFile& file, bool up);

}  // namespace brpsim
