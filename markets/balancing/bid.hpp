#pragma once

#include <vector>

namespace brpsim {

// An up bid's price is paid to the provider; a down bid's price is paid by it. Either may be negative.
struct Bid {
  double mw = 0;
  double price = 0;
};

struct Bids {
  std::vector<Bid> up;
  std::vector<Bid> down;
};

}  // namespace brpsim
