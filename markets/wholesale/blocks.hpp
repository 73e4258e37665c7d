// Block orders under the European rule: the most welfare at which no block is accepted at a loss.
#pragma once

#include "markets/wholesale/commitment.hpp"

namespace brpsim {

// It trades the same share of its volume in every period, or nothing.
struct Block {
  std::string name;
  std::string party;
  bool sells = true;
  double price = 0;
  std::vector<double> mw;  // by period
  std::size_t node = 0;
  double least_ratio = 1;
  std::optional<std::size_t> parent = {};  // it is accepted no further than that block, whose loss it may cover
  std::string exclusive_group = {};        // of which at most one is accepted

  [[nodiscard]] double sign() const { return sells ? 1 : -1; }
};

struct BlockOutcome {
  double ratio = 0;
  double surplus = 0;                      // of the whole block at the prices, if each period were an hour
  bool is_paradoxically_rejected = false;  // it would have gained, and neither its parent nor its group bars it
};

struct BlockClearing {
  std::vector<Clearing> periods;  // their volumes leave the blocks out
  std::vector<BlockOutcome> blocks;
  double unproven_welfare = 0;  // that a longer search might still add, likewise for hours
};

// The prices are the lowest that clear and leave no accepted block at a loss.
BlockClearing clear_with_blocks(const Network& network, const std::vector<Block>& blocks,
                                const std::vector<PeriodOrders>& periods, const AuctionRules& rules, double seconds);

}  // namespace brpsim
