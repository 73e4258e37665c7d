#pragma once

#include <cstddef>
#include <vector>

namespace brpsim {

// An up bid's price is paid to the provider; a down bid's price is paid by it. Either may be negative.
struct Bid {
  double mw = 0;
  double price = 0;
};

// The same bid, made by several providers.
struct LikeBids {
  Bid bid;
  std::size_t count = 0;
};

struct Bids {
  std::vector<Bid> up;
  std::vector<Bid> down;
  // Further bids, up and down. They give the same ladder as their copies would, but sooner.
  std::vector<LikeBids> like[2] = {};
};

}  // namespace brpsim
