// What follows the day-ahead auction on a network: redispatch, and balancing that respects the lines.
#include <fmt/format.h>

#include <cmath>

#include "agents/wholesale/nodal_balancing.hpp"
#include "scenarios/src/markets/markets.hpp"

namespace brpsim {
namespace {

// Every seller runs as far as the lines let it, against the highest load that is to be expected.
void refuse_hopeless_lines(ZoneBuilder& builder, const Value& auction, const Network& network) {
  const Series load = builder.series(auction["load_mw"], {Dimension::power});
  double peak_mw = 0;
  for (std::int64_t round = 0; round < std::min<std::int64_t>(builder.model.rounds, 1000); ++round)
    peak_mw = std::max(peak_mw, load.expected(round, builder.model.clock));
  std::vector<Order> offers;
  for (const char* kind : {"generators", "storage"}) {
    for (const Value& entry : builder.keys.items_of(kind))
      offers.push_back({entry["mw"].number * entry.number_or("count", 1), 0, node_of(entry, network)});
  }
  for (const Value& block : auction.items_of("blocks")) {
    const double mw = block["mw"].is_list() ? std::ranges::max(block["mw"].numbers()) : block["mw"].number;
    if (block["side"].text == "sell") offers.push_back({mw, 0, node_of(block, network)});
  }
  std::vector<Order> loads;
  for (const double share : load_shares_of(auction, network)) loads.push_back({share * peak_mw, 1000, loads.size()});
  Clearing without_lines, with_lines;
  clear_auction(offers, loads, {}, without_lines);
  clear_network(network, offers, loads, {}, with_lines);
  const double cut_off_mw = without_lines.traded_mw - with_lines.traded_mw;
  if (cut_off_mw < 1e-3) return;
  const std::size_t worst = scarcest_line(network, with_lines);
  const Line& line = network.lines[worst];
  throw InputError(
      auction["lines"].items[worst].where,
      fmt::format(
          "no redispatch can relieve the line from '{}' to '{}': at a load of {:g} MW, {:.4g} MW cannot be served",
          network.nodes[line.from], network.nodes[line.to], peak_mw, cut_off_mw),
      "raise its 'limit_mw', or add generators behind it");
}

void add_redispatch(ZoneBuilder& builder, const Value& auction, const GridSettings& grid) {
  refuse_hopeless_lines(builder, auction, grid.network);
  builder.metric({"redispatch_mw", "MW", "Output that redispatch moved from one place to another", true});
  builder.metric({"redispatch_shed_mw", "MW", "Load shed and fixed infeed curtailed, where generators could not help"});
  builder.metric({"redispatch_payment", "money", "What grid users pay for redispatch, net", true});
  builder.metric({"redispatch_cost", "money", "The part of system_cost that is dearer output than the merit order's"});
  builder.metric({"redispatch_surplus", "money", "That payment less that cost: what generators and their buyers gain"});
  for (const std::string& node : grid.network.nodes)
    builder.metric({"redispatch_price:" + node, "money/MWh", "What a MWh at the node is worth in redispatch", true});
  for (const Line& line : grid.network.lines)
    builder.metric({unrelieved_metric(grid.network, line), "MW", "Shed or curtailed because of this line"});
  builder.add<Redispatch>(grid);
}

}  // namespace

bool balances_on_network(const Value& auction) {
  return auction.number_or("nodal_balancing", auction.has("redispatch") ? 1 : 0) != 0;
}

void add_grid_markets(ZoneBuilder& builder) {
  const Value* auction = builder.day_ahead("auction");
  if (auction == nullptr || !(auction->has("redispatch") || balances_on_network(*auction))) return;
  if (auction->items_of("lines").empty())
    throw InputError(auction->where, "'redispatch' and 'nodal_balancing' need a network", "add 'lines'");
  const Network network = network_of(builder);
  const GridSettings grid{.network = network,
                          .balancing_node = node_of(*auction, network),
                          .rules = {(*auction)["price_cap"].number, (*auction)["price_floor"].number}};
  if (auction->has("redispatch")) add_redispatch(builder, *auction, grid);
  if (!balances_on_network(*auction)) return;
  builder.metric({"skipped_bids_mw", "MW", "Balancing bids that are left out, because they would overload a line"});
  builder.metric({"real_time_rent", "money", "What the network keeps by paying providers the price at their node"});
  for (const std::string& node : network.nodes)
    builder.metric({"real_time_price:" + node, "money/MWh", "Price of balancing energy at the node", true});
  builder.add<NodalBalancing>(grid);
}

}  // namespace brpsim
