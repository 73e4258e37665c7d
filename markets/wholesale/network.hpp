// The auction on a meshed network: a lossless DC power flow, with a price at each node.
#pragma once

#include <memory>
#include <string>

#include "engine/core/error.hpp"
#include "markets/wholesale/auction.hpp"

namespace brpsim {

struct Line {
  std::size_t from = 0;
  std::size_t to = 0;
  double limit_mw = 0;
  double reactance = 1;
};

struct Network {
  std::vector<std::string> nodes;
  std::vector<Line> lines;
};

// Throws an InputError that names a malformed line or an islanded node.
void check_network(const Network& network, const Location& where);

// Flows are positive from `from` to `to`. Orders at one node and price share pro rata.
void clear_network(const Network& network, std::span<const Order> offers, std::span<const Order> bids,
                   const AuctionRules& rules, Clearing& out);

// The same for one period after another. Each starts from the last one's solution, if its orders are at the same nodes.
class NetworkAuction {
 public:
  NetworkAuction(const Network& network, const AuctionRules& rules);
  NetworkAuction(const NetworkAuction&) = delete;
  NetworkAuction& operator=(const NetworkAuction&) = delete;
  ~NetworkAuction();

  void clear(std::span<const Order> offers, std::span<const Order> bids, Clearing& out);

 private:
  struct Problem;

  const Network& network_;
  AuctionRules rules_;
  std::unique_ptr<Problem> problem_;
};

}  // namespace brpsim
