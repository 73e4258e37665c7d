#pragma once

#include "agents/party/zone.hpp"
#include "markets/wholesale/blocks.hpp"

namespace brpsim {

// The owners of block orders in the simulated day-ahead auction. Their blocks are decided once for all the rounds that
// they span, and what is accepted then trades in each round at any price. A block's price is its owner's true cost.
class BlockTraders {
 public:
  BlockTraders(Zone& zone, const std::vector<Block>& blocks, const Network& network);

  [[nodiscard]] std::size_t span() const { return blocks_.front().mw.size(); }
  [[nodiscard]] std::size_t period() const { return static_cast<std::size_t>(zone_.round) % span(); }

  // `is_zonal`: the auction ignores the network.
  void decide(std::size_t lane, std::vector<PeriodOrders> periods, const AuctionRules& rules, bool is_zonal);
  void place_orders(AuctionBook& book);
  // Where a range of prices clears the round, the blocks were accepted at one of them, which need not be the lowest.
  void keep_decided_prices(AuctionBook& book) const;
  void settle_orders(const AuctionBook& book);
  void exchange(const StateExchange& state);

 private:
  struct Owner {
    ByLane<double> sales, costs, profit;
  };
  struct Decided {
    std::vector<double> ratios;    // by block
    std::vector<double> prices;    // by period and node
    std::vector<double> flows_mw;  // by period and line
    double paradoxically_rejected = 0;
  };

  Zone& zone_;
  const std::vector<Block>& blocks_;
  const Network& network_;
  std::map<std::string, Owner> owners_;
  std::vector<Decided> lanes_;
  std::vector<std::size_t> places_;  // of each block among the book's offers or bids
  ByLane<double> production_cost_ = zone_.total("production_cost");
  ByLane<double> sold_mw_ = zone_.total("block_sold_mw");
  ByLane<double> bought_mw_ = zone_.total("block_bought_mw");
  ByLane<double> paradoxically_rejected_ = zone_.metric("blocks_paradoxically_rejected");
};

}  // namespace brpsim
