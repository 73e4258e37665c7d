// One period's network and orders, as part of a linear program that maximises welfare.
#pragma once

#include "markets/wholesale/linear_program.hpp"
#include "markets/wholesale/network.hpp"

namespace brpsim {

class PowerFlow {
 public:
  PowerFlow(LinearProgram& program, const Network& network, std::span<const Order> offers, std::span<const Order> bids);

  // The row in which a node's injections add up to nothing.
  [[nodiscard]] int balance(std::size_t node) const { return balances_[node]; }
  // Whether these orders are at the nodes of those it was made for.
  [[nodiscard]] bool fits(std::span<const Order> offers, std::span<const Order> bids) const;
  void set_orders(LinearProgram& program, std::span<const Order> offers, std::span<const Order> bids,
                  const AuctionRules& rules);
  // Where demand ends exactly on a step, a range of prices clears. Solving with the bids a hair smaller picks the
  // lowest, as the auction at one node does.
  void shrink_bids(LinearProgram& program, bool shrunk) const;

  void read_prices(const LinearProgram& program, Clearing& out) const;
  void read_volumes(const LinearProgram& program, Clearing& out) const;

 private:
  std::vector<int> balances_, flows_, offer_columns_, bid_columns_;
  std::vector<Order> offers_, bids_;
};

}  // namespace brpsim
