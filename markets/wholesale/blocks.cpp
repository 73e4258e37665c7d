// The search follows Madani and Van Vyve (2015). Prices support a selection of blocks exactly if letting its blocks be
// accepted in any part adds no welfare. Cbc proposes the best selection, whatever the prices. If none support it, none
// support a selection that contains it either, so all those are cut off and Cbc is asked again.
#include "markets/wholesale/blocks.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "markets/wholesale/block_program.hpp"

namespace brpsim {
namespace {

constexpr double same_welfare = 1e-4;
constexpr double same_ratio = 1e-7;

// Moving an order off what the prices call for costs its distance from them. Orders are moved in merit order, so those
// beyond a total of `slack` stay as they are: the rejected ones go, and the accepted ones become one.
std::vector<Order> orders_within(std::vector<Order> orders, double sign, const std::vector<double>& prices,
                                 double slack) {
  const auto gain = [&](const Order& order) { return sign * (prices[order.node] - order.price); };
  std::ranges::stable_sort(orders, {}, [&](const Order& order) { return std::abs(gain(order)); });
  std::vector<Order> kept;
  std::map<std::pair<std::size_t, bool>, double> spent;
  std::map<std::size_t, Order> settled;
  for (const Order& order : orders) {
    double& cost = spent[{order.node, gain(order) > 0}];
    if (cost <= slack) {
      kept.push_back(order);
      cost += std::abs(gain(order)) * order.mw;
    } else if (gain(order) > 0) {
      settled.try_emplace(order.node, Order{0, order.price, order.node}).first->second.mw += order.mw;
    }
  }
  for (const auto& [node, order] : settled) kept.push_back(order);
  return kept;
}

class BlockSearch {
 public:
  BlockSearch(const Network& network, const std::vector<Block>& blocks, const std::vector<PeriodOrders>& periods,
              const AuctionRules& rules)
      : network_(network), blocks_(blocks), periods_(periods), rules_(rules) {}

  // Returns the welfare that it could not rule out.
  double search(double seconds) {
    const BlockSelection all(blocks_.size(), true);
    bound_ = whole.solve(all, BlockProgram::Parts::any);
    bound_prices_ = whole.prices();
    for (const int column : whole.ratios) reduced_costs_.push_back(whole.program.reduced_cost(column));
    reject_until_supported(all);
    // The proposals are counted and not timed, so that the result is the same on any machine.
    const std::size_t most_proposals = std::max<std::size_t>(50, 10000 / blocks_.size());
    double welfare = bound_;
    while (welfare > best_welfare_ + same_welfare) {
      if (cuts_.size() == most_proposals) return welfare - best_welfare_;
      const std::optional<BlockSelection> proposal = propose(seconds);
      if (!proposal) break;
      welfare = whole.solve(*proposal, BlockProgram::Parts::at_least_the_minimum);
      if (whole.solve(*proposal, BlockProgram::Parts::any) <= welfare + same_welfare) {
        keep_if_better(*proposal, welfare);
      } else {
        cuts_.push_back(*proposal);
        reject_until_supported(*proposal);
      }
    }
    return 0;
  }

 private:
  const Network& network_;
  const std::vector<Block>& blocks_;
  const std::vector<PeriodOrders>& periods_;
  const AuctionRules& rules_;

 public:
  BlockProgram whole{network_, blocks_, periods_, rules_};
  BlockSelection best;

 private:
  void keep_if_better(const BlockSelection& selection, double welfare) {
    if (!best.empty() && welfare <= best_welfare_) return;
    best = selection;
    best_welfare_ = welfare;
  }

  [[nodiscard]] bool breaks_its_terms(std::size_t block) const {
    if (whole.ratio(block) <= same_ratio) return false;
    if (whole.ratio(block) < blocks_[block].least_ratio - same_ratio) return true;
    const std::string& group = blocks_[block].exclusive_group;
    for (std::size_t other = 0; other < blocks_.size() && !group.empty(); ++other) {
      if (other != block && blocks_[other].exclusive_group == group && whole.ratio(other) > same_ratio) return true;
    }
    return false;
  }

  // A quick way to a good selection: the block that is accepted least, against its terms, goes.
  void reject_until_supported(BlockSelection allowed) {
    while (true) {
      const double welfare = whole.solve(allowed, BlockProgram::Parts::any);
      if (!best.empty() && welfare <= best_welfare_) return;
      std::optional<std::size_t> worst;
      for (std::size_t b = 0; b < blocks_.size(); ++b) {
        if (breaks_its_terms(b) && (!worst || whole.ratio(b) < whole.ratio(*worst))) worst = b;
      }
      if (!worst) {
        for (std::size_t b = 0; b < blocks_.size(); ++b) allowed[b] = whole.ratio(b) > same_ratio;
        return keep_if_better(allowed, welfare);
      }
      allowed[*worst] = false;
    }
  }

  // Only what could still beat the best selection so far is left open.
  [[nodiscard]] std::optional<BlockSelection> propose(double seconds) const {
    const double slack = bound_ - best_welfare_ + same_welfare;
    std::vector<PeriodOrders> near;
    for (std::size_t t = 0; t < periods_.size(); ++t) {
      near.push_back({orders_within(periods_[t].offers, 1, bound_prices_[t].prices, slack),
                      orders_within(periods_[t].bids, -1, bound_prices_[t].prices, slack)});
    }
    BlockProgram reduced(network_, blocks_, near, rules_);
    LinearProgram& program = reduced.program;
    std::vector<int> accepted = reduced.ratios;
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
      if (const double least = blocks_[b].least_ratio; least < 1) {
        accepted[b] = program.add_column(0, 1, 0);
        program.add_row(-LinearProgram::unbounded, 0, {{reduced.ratios[b], 1}, {accepted[b], -1}});
        program.add_row(0, LinearProgram::unbounded, {{reduced.ratios[b], 1}, {accepted[b], -least}});
      }
      program.make_integer(accepted[b]);
      if (reduced_costs_[b] * blocks_[b].least_ratio > slack) program.set_high(accepted[b], 0);
      if (-reduced_costs_[b] > slack) program.set_low(accepted[b], 1);
    }
    add_exclusive_groups(program, blocks_, accepted);
    for (const BlockSelection& cut : cuts_) {
      const int row =
          program.add_row(-LinearProgram::unbounded, static_cast<double>(std::ranges::count(cut, true)) - 1);
      for (std::size_t b = 0; b < blocks_.size(); ++b) program.add_term(row, accepted[b], cut[b] ? 1 : 0);
    }
    const LinearProgram::Outcome outcome = program.fix_integers(seconds, LinearProgram::Search::plain);
    if (outcome == LinearProgram::Outcome::infeasible) return std::nullopt;
    if (outcome == LinearProgram::Outcome::unfinished)
      throw InputError({}, "the search among the blocks ran out of time", "raise 'time_limit', or give fewer blocks");
    BlockSelection selection;
    for (const int column : accepted) selection.push_back(program.low(column) > 0);
    return selection;
  }

  double bound_ = 0;  // the welfare if every block could be accepted in any part
  std::vector<Clearing> bound_prices_;
  std::vector<double> reduced_costs_;
  double best_welfare_ = 0;
  std::vector<BlockSelection> cuts_;
};

bool is_barred(const Block& block, const std::vector<Block>& blocks, const BlockSelection& accepted) {
  for (std::size_t other = 0; other < blocks.size() && !block.exclusive_group.empty(); ++other) {
    if (accepted[other] && blocks[other].exclusive_group == block.exclusive_group) return true;
  }
  return block.parent && !accepted[*block.parent];
}

}  // namespace

BlockClearing clear_with_blocks(const Network& network, const std::vector<Block>& blocks,
                                const std::vector<PeriodOrders>& periods, const AuctionRules& rules, double seconds) {
  BlockSearch search(network, blocks, periods, rules);
  BlockClearing result;
  result.unproven_welfare = search.search(seconds);
  result.periods = search.whole.clear(search.best);
  NetworkAuction without_blocks(network, rules);
  for (std::size_t t = 0; t < periods.size(); ++t) {
    bool has_block = false;
    for (std::size_t b = 0; b < blocks.size(); ++b) has_block |= search.best[b] && blocks[b].mw[t] > 0;
    if (!has_block) without_blocks.clear(periods[t].offers, periods[t].bids, result.periods[t]);
  }
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    const Block& block = blocks[b];
    double surplus = 0;
    for (std::size_t t = 0; t < periods.size(); ++t)
      surplus += block.sign() * block.mw[t] * (result.periods[t].prices[block.node] - block.price);
    result.blocks.push_back({.ratio = search.whole.ratio(b),
                             .surplus = surplus + 0.0,
                             .is_paradoxically_rejected =
                                 !search.best[b] && surplus > same_welfare && !is_barred(block, blocks, search.best)});
  }
  return result;
}

}  // namespace brpsim
