#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "agents/wholesale/suppliers.hpp"
#include "agents/wholesale/thermal_fleet.hpp"
#include "engine/core/names.hpp"
#include "scenarios/src/markets/markets.hpp"
#include "scenarios/src/model/naming.hpp"

namespace brpsim {
namespace {

struct AuctionSettings {
  Series load_mw;
  bool pays_as_bid = false;
  AuctionRules rules;
  Network network;
  std::size_t balancing_node = 0;        // whose price the BRPs' costs are measured against
  std::vector<double> load_shares = {};  // by node
  std::vector<CommittedUnit> committed = {};
  std::size_t commitment_rounds = 1;
  std::size_t suppliers = 0;  // their offers come first in the book, generators before providers
};

// An inelastic load against the parties' orders, at one node or on a network.
class DayAheadAuction final : public Market {
 public:
  DayAheadAuction(Zone& zone, const AuctionSettings& settings)
      : Market(Stage::day_ahead), zone_(zone), settings_(settings) {
    for (std::size_t node = 0; node < settings.network.nodes.size() && !settings.network.lines.empty(); ++node)
      node_prices_.push_back(zone.metric("price:" + settings.network.nodes[node]));
  }

  void clear() override {
    load_.advance(zone_.round, zone_.clock);
    for (book_.lane = 0; book_.lane < zone_.lanes; ++book_.lane) {
      book_.offers.clear();
      book_.bids.clear();
      add_load(load_[book_.lane], book_.bids);
      for (const auto& party : zone_.parties) party->place_orders(book_);
      match_orders();
      settle();
    }
  }

  void exchange(const StateExchange& state) override {
    load_.exchange(state.within("wholesale/load"));
    fleets_[state.lane()].exchange(state.within("wholesale/commitment"));
    state.value("wholesale/price", price_[state.lane()]);
  }

 private:
  void add_load(double mw, std::vector<Order>& bids) const {
    for (std::size_t node = 0; node < settings_.load_shares.size(); ++node)
      bids.push_back({std::max(mw, 0.0) * settings_.load_shares[node], settings_.rules.price_cap, node});
  }

  void plan_commitment(ThermalFleet& fleet) const {
    std::vector<PeriodOrders> expected(settings_.commitment_rounds);
    std::int64_t round = zone_.round;
    for (PeriodOrders& period : expected) add_load(settings_.load_mw.expected(round++, zone_.clock), period.bids);
    const std::span offers = std::span(book_.offers).first(settings_.suppliers);
    fleet.plan(settings_.network, settings_.rules, zone_.hours, {offers.begin(), offers.end()}, std::move(expected));
  }

  void match_orders() {
    ThermalFleet& fleet = fleets_[book_.lane];
    Clearing& clearing = book_.clearing;
    const std::size_t placed = book_.offers.size();
    const std::size_t period = static_cast<std::size_t>(zone_.round) % settings_.commitment_rounds;
    if (period == 0 && !settings_.committed.empty()) plan_commitment(fleet);
    fleet.restrict_offers(period, book_.rules.price_floor, book_.offers);
    if (settings_.network.lines.empty()) {
      clear_auction(book_.offers, book_.bids, book_.rules, clearing);
    } else {
      clear_network(settings_.network, book_.offers, book_.bids, book_.rules, clearing);
    }
    if (clearing.traded_mw == 0) {
      // Many prices clear a market with no trade. Take what the first MWh would cost.
      double cheapest = book_.rules.price_cap;
      for (const Order& offer : book_.offers) cheapest = offer.mw > 0 ? std::min(cheapest, offer.price) : cheapest;
      std::ranges::fill(clearing.prices, cheapest);
    }
    for (std::size_t unit = 0; unit < settings_.committed.size(); ++unit)
      suppliers_.bear_cost(settings_.committed[unit].party, book_.lane, fleet.run(unit, period, zone_.hours, clearing));
    book_.offers.resize(placed);
  }

  void settle() {
    const std::size_t lane = book_.lane;
    const Clearing& clearing = book_.clearing;
    price_[lane] = unfloored_[lane] = clearing.prices[settings_.balancing_node];
    for (std::size_t node = 0; node < node_prices_.size(); ++node) node_prices_[node][lane] = clearing.prices[node];

    double revenue = 0;
    for (std::size_t offer = 0; offer < book_.offers.size(); ++offer)
      revenue += clearing.sold_mw[offer] * zone_.hours * book_.sellers_price(offer);
    book_.mean_payment = revenue / clearing.traded_mw;
    for (const auto& party : zone_.parties) party->settle_orders(book_);

    const std::size_t nodes = settings_.load_shares.size();
    served_mw_[lane] = unserved_mw_[lane] = load_payment_[lane] = rent_paid_[lane] = 0;
    for (std::size_t node = 0; node < nodes; ++node) {
      served_mw_[lane] += clearing.bought_mw[node];
      unserved_mw_[lane] += std::max(book_.bids[node].mw - clearing.bought_mw[node], 0.0);
      load_payment_[lane] += book_.paid_for(node, zone_.hours);
    }
    // The metric is what buyers pay less what sellers get. The ledger has it from the flows, which must agree.
    rent_[lane] = load_payment_[lane] - revenue;
    for (std::size_t bid = nodes; bid < book_.bids.size(); ++bid) rent_[lane] += book_.paid_for(bid, zone_.hours);
    for (std::size_t l = 0; l < settings_.network.lines.size(); ++l) {
      const Line& line = settings_.network.lines[l];
      rent_paid_[lane] += clearing.flows_mw[l] * (clearing.prices[line.to] - clearing.prices[line.from]) * zone_.hours;
    }
  }

  Zone& zone_;
  const AuctionSettings& settings_;
  Suppliers& suppliers_ = *zone_.all<Suppliers>().front();
  SeriesSource load_{zone_.batch, "load", settings_.load_mw};
  std::vector<ThermalFleet> fleets_{zone_.lanes, ThermalFleet(settings_.committed, settings_.commitment_rounds)};
  AuctionBook book_{.rules = settings_.rules, .pays_as_bid = settings_.pays_as_bid};
  ByLane<double> price_ = zone_.signals.publish("day_ahead_price", stage);
  ByLane<double> unfloored_ = zone_.signals.publish("unfloored_price", stage);
  ByLane<double> load_payment_ = zone_.signals.publish("load_payment", stage);
  ByLane<double> rent_paid_ = zone_.ledger.open({account::day_ahead, "system/network", "congestion rent"});
  ByLane<double> rent_ = zone_.metric("congestion_rent");
  ByLane<double> served_mw_ = zone_.metric("load_mw");
  ByLane<double> unserved_mw_ = zone_.metric("unserved_load_mw");
  std::vector<ByLane<double>> node_prices_;
};

void read_load_shares(const Value& auction, AuctionSettings& settings) {
  std::vector<double>& shares = settings.load_shares;
  shares.resize(settings.network.nodes.size());
  shares.front() = auction.has("load_shares") ? 0 : 1;
  for (const Value& share : auction.items_of("load_shares")) {
    Value name = Value::of(share.key);
    name.where = share.where;
    shares[index_of_name(name, settings.network.nodes, "node")] = share.number;
  }
  const double total = std::reduce(shares.begin(), shares.end());
  if (total == 0) throw InputError(auction.where, "no node has a share of the load", "give one a share above 0");
  for (double& share : shares) share /= total;
}

void read_commitment(const Value& entry, AuctionSettings& settings) {
  const Value& limits = entry["commitment"];
  ThermalUnit unit;
  unit.name = entry["name"].text;
  unit.where = limits.where;
  unit.node = node_of(entry, settings.network);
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
  for (std::int64_t member = 0; member < entry["count"].integer(); ++member)
    settings.committed.push_back({settings.suppliers + member, unit});
}

}  // namespace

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

bool has_wholesale_side(const ZoneBuilder& builder) {
  const Value& keys = builder.keys;
  return builder.day_ahead("auction") != nullptr || keys.has("providers") || keys.has("services") ||
         keys.has("reserves");
}

void add_day_ahead_auction(ZoneBuilder& builder) {
  if (builder.day_ahead("auction") == nullptr) return;
  const Value& auction = *builder.day_ahead("auction");
  if (builder.keys.items_of("generators").empty())
    throw InputError(auction.where, "the auction has no sellers", "add 'generators'");
  AuctionSettings settings{.load_mw = builder.series(auction["load_mw"], {Dimension::power}),
                           .pays_as_bid = auction["pricing"].text == "as_bid",
                           .rules = {auction["price_cap"].number, auction["price_floor"].number},
                           .network = network_of(builder)};
  settings.balancing_node = node_of(auction, settings.network);
  if (settings.rules.price_floor >= settings.rules.price_cap)
    throw InputError(auction.where, "the price floor is not below the cap", "swap them");
  if (settings.pays_as_bid && !settings.network.lines.empty())
    throw InputError(auction["pricing"].where, "pay-as-bid has no prices by node",
                     "remove 'lines', or use uniform pricing");
  read_load_shares(auction, settings);

  const double rounds_in_day = std::clamp(24 / in_hours(builder.model.period), 1.0, 1000.0);
  settings.commitment_rounds = static_cast<std::size_t>(auction.number_or("commitment_rounds", rounds_in_day + 1e-9));
  for (const char* kind : {"generators", "providers"}) {
    for (const Value& entry : builder.keys.items_of(kind)) {
      if (entry.has("commitment")) read_commitment(entry, settings);
      settings.suppliers += entry["count"].integer();
    }
  }
  for (std::size_t node = 0; node < settings.network.nodes.size() && !settings.network.lines.empty(); ++node)
    builder.metric({"price:" + settings.network.nodes[node], "money/MWh", "Day-ahead price at the node", true});
  builder.add<DayAheadAuction>(std::move(settings));
}

}  // namespace brpsim
