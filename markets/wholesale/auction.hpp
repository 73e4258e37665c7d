// The uniform-price double auction of one period at one node.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace brpsim {

// An offer to sell or a bid to buy up to `mw`. An inelastic load is a bid at the price cap.
struct Order {
  double mw = 0;
  double price = 0;
  std::size_t node = 0;
};

struct AuctionRules {
  double price_cap = 3000;
  double price_floor = -500;
};

struct Clearing {
  std::vector<double> prices;     // by node
  std::vector<double> sold_mw;    // per offer
  std::vector<double> bought_mw;  // per bid
  std::vector<double> flows_mw;   // per line
  double traded_mw = 0;
};

// The price is the lowest that clears, and as much as possible is traded at it; orders at that price share pro rata.
// A bid above the cap counts as at the cap, and an offer below the floor as at the floor. Nodes are ignored.
void clear_auction(std::span<const Order> offers, std::span<const Order> bids, const AuctionRules& rules,
                   Clearing& out);

}  // namespace brpsim
