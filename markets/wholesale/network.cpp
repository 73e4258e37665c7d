#include "markets/wholesale/network.hpp"

#include <algorithm>
#include <numeric>

#include "markets/wholesale/power_flow.hpp"

namespace brpsim {

void check_network(const Network& network, const Location& where) {
  const auto& nodes = network.nodes;
  std::vector<std::size_t> parent(nodes.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto island = [&](std::size_t node) {
    while (parent[node] != node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (std::size_t l = 0; l < network.lines.size(); ++l) {
    const Line& line = network.lines[l];
    std::string name = "line " + std::to_string(l + 1);
    if (std::max(line.from, line.to) >= nodes.size())
      throw InputError(where, name + " ends at no node", "give it two of the network's nodes");
    name += " from '" + nodes[line.from] + "' to '" + nodes[line.to] + "'";
    if (line.from == line.to) throw InputError(where, name + " joins a node to itself", "change one of its ends");
    if (!(line.limit_mw >= 0)) throw InputError(where, name + " has a negative limit", "give limit_mw of 0 or more");
    if (!(line.reactance > 0)) throw InputError(where, name + " has no positive reactance", "give one above 0");
    parent[island(line.from)] = island(line.to);
  }
  std::vector<std::size_t> sizes(nodes.size());
  for (std::size_t n = 0; n < nodes.size(); ++n) ++sizes[island(n)];
  const auto mainland = static_cast<std::size_t>(std::ranges::max_element(sizes) - sizes.begin());
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    if (island(n) == mainland) continue;
    throw InputError(where, "node '" + nodes[n] + "' is islanded: no lines lead from it to '" + nodes[mainland] + "'",
                     "add a line, or correct the node's name");
  }
}

struct NetworkAuction::Problem {
  LinearProgram program;
  PowerFlow flow;

  Problem(const Network& network, std::span<const Order> offers, std::span<const Order> bids)
      : flow(program, network, offers, bids) {}
};

NetworkAuction::NetworkAuction(const Network& network, const AuctionRules& rules) : network_(network), rules_(rules) {}
NetworkAuction::~NetworkAuction() = default;

void NetworkAuction::clear(std::span<const Order> offers, std::span<const Order> bids, Clearing& out) {
  if (network_.lines.empty()) {
    clear_auction(offers, bids, rules_, out);
    return;
  }
  if (!problem_ || !problem_->flow.fits(offers, bids)) problem_ = std::make_unique<Problem>(network_, offers, bids);
  LinearProgram& program = problem_->program;
  PowerFlow& flow = problem_->flow;
  flow.set_orders(program, offers, bids, rules_);
  flow.shrink_bids(program, true);
  program.solve();
  flow.read_prices(program, out);
  flow.shrink_bids(program, false);
  program.solve();
  flow.read_volumes(program, out);
}

void clear_network(const Network& network, std::span<const Order> offers, std::span<const Order> bids,
                   const AuctionRules& rules, Clearing& out) {
  NetworkAuction(network, rules).clear(offers, bids, out);
}

}  // namespace brpsim
