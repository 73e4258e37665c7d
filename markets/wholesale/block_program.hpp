// All periods' orders and the blocks as one linear programme, in which a block may be accepted in any part.
#pragma once

#include "markets/wholesale/blocks.hpp"
#include "markets/wholesale/power_flow.hpp"

namespace brpsim {

// Whether each block is accepted.
using BlockSelection = std::vector<bool>;

class BlockProgram {
 public:
  enum class Parts { any, at_least_the_minimum };

  BlockProgram(const Network& network, const std::vector<Block>& blocks, const std::vector<PeriodOrders>& periods,
               const AuctionRules& rules);

  // The most welfare that these blocks allow.
  double solve(const BlockSelection& allowed, Parts parts);
  [[nodiscard]] double ratio(std::size_t block) const { return program.value(ratios[block]); }
  // By period.
  [[nodiscard]] std::vector<Clearing> prices() const;
  // The prices and volumes of a selection that prices support.
  std::vector<Clearing> clear(const BlockSelection& accepted);

  LinearProgram program;
  std::vector<int> ratios;  // each block's column

 private:
  const std::vector<Block>& blocks_;
  std::vector<PowerFlow> flows_;
  std::vector<int> price_guards_;
};

// Holds the sum of each exclusive group's columns to 1.
void add_exclusive_groups(LinearProgram& program, const std::vector<Block>& blocks, const std::vector<int>& columns);

}  // namespace brpsim
