#include "scenarios/src/model/build_wholesale.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "agents/learning/learner_table.hpp"
#include "engine/core/names.hpp"
#include "engine/parameters/check.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/model/population.hpp"
#include "scenarios/src/schema/wholesale_keys.hpp"

namespace brpsim {
namespace {

std::size_t node_of(const Value& settings, const Network& network) {
  return settings.has("node") ? index_of_name(settings["node"], network.nodes, "node") : 0;
}

Network network_of(const Value& auction) {
  Network network;
  const auto node = [&](const Value& name) -> std::size_t {
    check_name(name, "node");
    const auto known = std::ranges::find(network.nodes, lower_case(name.text), lower_case);
    if (known != network.nodes.end()) return known - network.nodes.begin();
    network.nodes.push_back(name.text);
    return network.nodes.size() - 1;
  };
  for (const Value& line : auction.items_of("lines"))
    network.lines.push_back({node(line["from"]), node(line["to"]), line["limit_mw"].number, line["reactance"].number});
  if (network.nodes.empty()) network.nodes = {"system"};
  check_network(network, auction.where);
  return network;
}

void read_auction(const Value& auction, WholesaleModel& model) {
  model.has_auction = true;
  model.pay_as_bid = auction["pricing"].text == "as_bid";
  model.rules = {auction["price_cap"].number, auction["price_floor"].number};
  model.network = network_of(auction);
  model.balancing_node = node_of(auction, model.network);
  if (model.rules.price_floor >= model.rules.price_cap)
    throw InputError(auction.where, "the price floor is not below the cap", "swap them");
  if (model.pay_as_bid && !model.network.lines.empty())
    throw InputError(auction["pricing"].where, "pay-as-bid has no prices by node",
                     "remove 'lines', or use uniform pricing");
  model.load_shares.resize(model.network.nodes.size());
  model.load_shares.front() = auction.has("load_shares") ? 0 : 1;
  for (const Value& share : auction.items_of("load_shares")) {
    Value name = Value::of(share.key);
    name.where = share.where;
    model.load_shares[index_of_name(name, model.network.nodes, "node")] = share.number;
  }
  const double total = std::reduce(model.load_shares.begin(), model.load_shares.end());
  if (total == 0) throw InputError(auction.where, "no node has a share of the load", "give one a share above 0");
  for (double& share : model.load_shares) share /= total;
}

// Generators come first among the offers, in the order of the scenario.
void read_commitment(const Value& scenario, WholesaleModel& model) {
  constexpr double seconds_in_day = 86400;
  const double rounds_in_day = std::clamp(seconds_in_day / scenario["period"].number, 1.0, 1000.0);
  model.commitment_rounds =
      static_cast<std::size_t>(scenario["day_ahead"]["auction"].number_or("commitment_rounds", rounds_in_day));
  std::size_t end = 0;
  for (const Value& entry : scenario["generators"].items) {
    const std::size_t first = end;
    end += entry["count"].integer();
    if (!entry.has("commitment")) continue;
    const Value& limits = entry["commitment"];
    ThermalUnit unit;
    unit.name = entry["name"].text;
    unit.where = limits.where;
    unit.node = node_of(entry, model.network);
    unit.min_mw = limits["min_mw"].number;
    unit.startup_cost = limits["startup_cost"].number;
    unit.no_load_cost = limits["no_load_cost"].number;
    unit.min_up = limits["min_up"].integer();
    unit.min_down = limits["min_down"].integer();
    if (limits.has("ramp_mw")) unit.ramp_mw = limits["ramp_mw"].number;
    if (unit.min_mw > entry["mw"].number)
      throw InputError(limits.where, fmt::format("the least output of '{}' is above its capacity", unit.name),
                       "lower 'min_mw'");
    if (entry["reserve_mw"].number > 0)
      throw InputError(limits.where, fmt::format("'{}' may be off, so it cannot promise reserve", unit.name),
                       "remove 'reserve_mw' or 'commitment'");
    for (std::size_t party = first; party < end; ++party) model.committed.push_back({party, unit});
  }
}

void read_suppliers(const Value& scenario, WholesaleModel& model) {
  for (const Value& entry : scenario.items_of("generators")) {
    const Value& reserve = entry["reserve_mw"];
    if (reserve.number > entry["mw"].number) {
      throw InputError(reserve.where,
                       fmt::format("'{}' offers {} MW of reserve but has only {} MW", entry["name"].text,
                                   reserve.number, entry["mw"].number),
                       "lower 'reserve_mw'");
    }
    if (reserve.number > 0 && !model.reserves_mw) {
      throw InputError(reserve.where, fmt::format("'{}' offers reserve, but nobody buys any", entry["name"].text),
                       "add, for example, reserves: {up_mw: 100}");
    }
    model.suppliers.push_back({bidders_of(entry),
                               true,
                               node_of(entry, model.network),
                               entry["mw"].number,
                               {reserve.number, 0},
                               {entry["cost"].number, 0},
                               entry["capacity_cost"].number});
  }
  for (const Value& entry : scenario.items_of("providers")) {
    if (entry["up_mw"].number + entry["down_mw"].number == 0)
      throw InputError(entry.where, fmt::format("'{}' offers nothing", entry["name"].text),
                       "give 'up_mw' or 'down_mw'");
    model.suppliers.push_back({bidders_of(entry),
                               false,
                               0,
                               0,
                               {entry["up_mw"].number, entry["down_mw"].number},
                               {entry["up_cost"].number, entry["down_value"].number},
                               entry["capacity_cost"].number});
  }
  for (std::size_t side = 0; side < 2 && model.reserves_mw; ++side) {
    double offered_mw = 0;
    for (const SupplierSettings& group : model.suppliers)
      offered_mw += group.balancing_mw[side] * static_cast<double>(group.bidder.count);
    if (offered_mw + volume_tolerance_mw >= (*model.reserves_mw)[side]) continue;
    throw InputError(scenario["reserves"].where,
                     fmt::format("{} MW of {} reserve is wanted, but only {} MW is offered", (*model.reserves_mw)[side],
                                 side == 0 ? "upward" : "downward", offered_mw),
                     "buy less, or add providers or generators' 'reserve_mw'");
  }
}

}  // namespace

BidderSettings bidders_of(const Value& settings) {
  Value none = Value::record();
  none.set("type", Value::of("fixed"));
  BidderSettings group{settings["name"].text,
                       static_cast<std::size_t>(settings["count"].integer()),
                       {},
                       settings.has("learner") ? settings["learner"] : check_value(none, learner_declaration())};
  if (group.learner["type"].text == "newsvendor" || group.learner.number_or("price_impact", 0) != 0 ||
      group.learner.has("start_from")) {
    throw InputError(group.learner.where, "newsvendor, 'price_impact' and 'start_from' are for BRPs only",
                     "a rule that learns from its own profit, such as ucb, feels its price impact anyway");
  }
  group.options = checked_options(settings, group.learner);
  return group;
}

std::optional<WholesaleModel> build_wholesale(const Value& scenario) {
  const Value* auction = scenario["day_ahead"].find("auction");
  if (scenario["day_ahead"].items.size() != 1)
    throw InputError(scenario["day_ahead"].where, "'day_ahead' needs one of 'price', 'auction' and 'forward'",
                     "give one, such as price: 50");
  std::vector<Value> parties = scenario["brps"].items;
  for (const std::string key : {"generators", "storage", "retailers", "retail", "providers"}) {
    if (scenario.has(key) && auction == nullptr && key != "providers")
      throw InputError(scenario[key].where, fmt::format("'{}' needs a day-ahead auction", key),
                       "replace day_ahead.price by day_ahead.auction");
    if (key != "retail") parties.insert(parties.end(), scenario.items_of(key).begin(), scenario.items_of(key).end());
  }
  if (auction == nullptr && !scenario.has("providers") && !scenario.has("services") && !scenario.has("reserves"))
    return std::nullopt;
  if (auction != nullptr && scenario.items_of("generators").empty())
    throw InputError(auction->where, "the auction has no sellers", "add 'generators'");
  checked_names(parties, "party");

  WholesaleModel model;
  if (auction != nullptr) read_auction(*auction, model);
  if (const Value* reserves = scenario.find("reserves"))
    model.reserves_mw = {(*reserves)["up_mw"].number, (*reserves)["down_mw"].number};
  read_suppliers(scenario, model);
  if (auction != nullptr) read_commitment(scenario, model);
  for (const Value& service : scenario.items_of("services")) model.services_per_hour += service.number;
  for (const Value& entry : scenario.items_of("storage")) {
    model.stores.push_back({entry["name"].text, node_of(entry, model.network), entry["mw"].number, entry["mwh"].number,
                            entry["efficiency"].number, entry["margin"].number, entry["recency"].number});
  }
  const Value retail =
      scenario.has("retail") ? scenario["retail"] : check_value(Value::record(), wholesale_keys({}).back());
  model.retail = {{}, retail["network_fee"].number, retail["switching"].number, retail["sensitivity"].number};
  for (const Value& entry : scenario.items_of("retailers")) {
    model.retail.retailers.push_back(
        {bidders_of(entry), entry.has("tariff") ? std::optional(entry["tariff"].number) : std::nullopt});
  }
  return model;
}

}  // namespace brpsim
