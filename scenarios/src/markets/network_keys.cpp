// Reads a zone's nodes and lines, and what stands where.
#include <algorithm>
#include <numeric>

#include "engine/core/names.hpp"
#include "scenarios/src/markets/markets.hpp"
#include "scenarios/src/model/naming.hpp"

namespace brpsim {

Network network_of(const ZoneBuilder& builder) {
  const Value* auction = builder.day_ahead("auction");
  if (auction == nullptr || auction->items_of("lines").empty()) return {.nodes = {"system"}, .lines = {}};
  Network network;
  const auto node = [&](const Value& name) -> std::size_t {
    check_name(name, "node");
    const auto known = std::ranges::find(network.nodes, lower_case(name.text), lower_case);
    if (known != network.nodes.end()) return known - network.nodes.begin();
    network.nodes.push_back(name.text);
    return network.nodes.size() - 1;
  };
  for (const Value& line : auction->items_of("lines"))
    network.lines.push_back({node(line["from"]), node(line["to"]), line["limit_mw"].number, line["reactance"].number});
  check_network(network, auction->where);
  return network;
}

std::size_t node_of(const Value& keys, const Network& network) {
  return keys.has("node") ? index_of_name(keys["node"], network.nodes, "node") : 0;
}

std::vector<double> load_shares_of(const Value& auction, const Network& network) {
  std::vector<double> shares(network.nodes.size());
  shares.front() = auction.has("load_shares") ? 0 : 1;
  for (const Value& share : auction.items_of("load_shares")) {
    Value name = Value::of(share.key);
    name.where = share.where;
    shares[index_of_name(name, network.nodes, "node")] = share.number;
  }
  const double total = std::reduce(shares.begin(), shares.end());
  if (total == 0) throw InputError(auction.where, "no node has a share of the load", "give one a share above 0");
  for (double& share : shares) share /= total;
  return shares;
}

}  // namespace brpsim
