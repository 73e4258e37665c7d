#include "markets/wholesale/block_program.hpp"

#include <map>
#include <numeric>

namespace brpsim {

BlockProgram::BlockProgram(const Network& network, const std::vector<Block>& blocks,
                           const std::vector<PeriodOrders>& periods, const AuctionRules& rules)
    : blocks_(blocks) {
  for (const PeriodOrders& period : periods) {
    PowerFlow& flow = flows_.emplace_back(program, network, period.offers, period.bids);
    flow.set_orders(program, period.offers, period.bids, rules);
    if (!network.lines.empty()) continue;
    price_guards_.push_back(program.add_column(0, 0, rules.price_cap, {{flow.balance(0), 1}}));
    price_guards_.push_back(program.add_column(0, 0, -rules.price_floor, {{flow.balance(0), -1}}));
  }
  for (const Block& block : blocks) {
    const double cost = block.sign() * block.price * std::accumulate(block.mw.begin(), block.mw.end(), 0.0);
    ratios.push_back(program.add_column(0, 1, cost));
    for (std::size_t t = 0; t < periods.size(); ++t)
      program.add_term(flows_[t].balance(block.node), ratios.back(), block.sign() * block.mw[t]);
  }
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    if (const std::optional<std::size_t> parent = blocks[b].parent)
      program.add_row(-LinearProgram::unbounded, 0, {{ratios[b], 1}, {ratios[*parent], -1}});
  }
  add_exclusive_groups(program, blocks, ratios);
}

double BlockProgram::solve(const BlockSelection& allowed, Parts parts) {
  for (std::size_t b = 0; b < blocks_.size(); ++b) {
    program.set_low(ratios[b], allowed[b] && parts == Parts::at_least_the_minimum ? blocks_[b].least_ratio : 0);
    program.set_high(ratios[b], allowed[b] ? 1 : 0);
  }
  program.solve();
  return -program.objective();
}

std::vector<Clearing> BlockProgram::prices() const {
  std::vector<Clearing> periods(flows_.size());
  for (std::size_t t = 0; t < flows_.size(); ++t) flows_[t].read_prices(program, periods[t]);
  return periods;
}

std::vector<Clearing> BlockProgram::clear(const BlockSelection& accepted) {
  // Where blocks alone meet the demand, a sliver on offer at the cap and wanted at the floor keeps prices between them.
  for (const int guard : price_guards_) program.set_high(guard, 1e-3);
  for (const PowerFlow& flow : flows_) flow.shrink_bids(program, true);
  solve(accepted, Parts::any);
  std::vector<Clearing> periods = prices();
  for (const int guard : price_guards_) program.set_high(guard, 0);
  for (const PowerFlow& flow : flows_) flow.shrink_bids(program, false);
  solve(accepted, Parts::at_least_the_minimum);
  for (std::size_t t = 0; t < flows_.size(); ++t) flows_[t].read_volumes(program, periods[t]);
  return periods;
}

void add_exclusive_groups(LinearProgram& program, const std::vector<Block>& blocks, const std::vector<int>& columns) {
  std::map<std::string, std::vector<LinearProgram::Term>> groups;
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    if (!blocks[b].exclusive_group.empty()) groups[blocks[b].exclusive_group].push_back({columns[b], 1});
  }
  for (const auto& [name, members] : groups) program.add_row(-LinearProgram::unbounded, 1, members);
}

}  // namespace brpsim
