#include <fmt/format.h>

#include <algorithm>

#include "agents/wholesale/block_traders.hpp"
#include "agents/wholesale/redispatch.hpp"
#include "agents/wholesale/thermal_fleet.hpp"
#include "scenarios/src/markets/markets.hpp"
#include "scenarios/src/schema/block_keys.hpp"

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
  std::vector<Block> blocks = {};
  bool is_zonal = false;  // it ignores the lines
  bool publishes_injections = false;

  [[nodiscard]] bool has_prices_by_node() const { return !network.lines.empty() && !is_zonal; }
};

// The same nodes, as if any flow could pass between them.
Network without_lines(Network network) {
  for (Line& line : network.lines) line.limit_mw = 1e9;
  return network;
}

// An inelastic load against the parties' orders, at one node or on a network.
class DayAheadAuction final : public Market {
 public:
  DayAheadAuction(Zone& zone, const AuctionSettings& settings)
      : Market(Stage::day_ahead), zone_(zone), settings_(settings) {
    for (const std::string& node : settings.network.nodes) {
      if (settings.has_prices_by_node()) node_prices_.push_back(zone.metric("price:" + node));
      if (settings.publishes_injections) injections_mw_.push_back(zone.signals.publish(injection_signal(node), stage));
    }
    if (!settings.blocks.empty()) blocks_.emplace(zone, settings.blocks, settings.network);
  }

  void clear() override {
    load_.advance(zone_.round, zone_.clock);
    const std::vector<SeriesSource> coming_loads = loads_under_blocks();
    for (book_.lane = 0; book_.lane < zone_.lanes; ++book_.lane) {
      book_.offers.clear();
      book_.bids.clear();
      add_load(load_[book_.lane], book_.bids);
      for (const auto& party : zone_.parties) party->place_orders(book_);
      if (blocks_) place_blocks(*blocks_, coming_loads);
      match_orders();
      if (blocks_) blocks_->keep_decided_prices(book_);
      settle();
    }
  }

  void exchange(const StateExchange& state) override {
    load_.exchange(state.within("wholesale/load"));
    fleets_[state.lane()].exchange(state.within("wholesale/commitment"));
    if (blocks_) blocks_->exchange(state.within("wholesale/blocks"));
    state.value("wholesale/price", price_[state.lane()]);
  }

 private:
  void add_load(double mw, std::vector<Order>& bids) const {
    for (std::size_t node = 0; node < settings_.load_shares.size(); ++node)
      bids.push_back({std::max(mw, 0.0) * settings_.load_shares[node], settings_.rules.price_cap, node});
  }

  // A day-ahead book holds the loads of all its periods. Empty but in the round in which the blocks are decided.
  [[nodiscard]] std::vector<SeriesSource> loads_under_blocks() const {
    if (!blocks_ || blocks_->period() != 0) return {};
    std::vector<SeriesSource> loads{load_};
    while (loads.size() < blocks_->span()) {
      loads.push_back(loads.back());
      loads.back().advance(zone_.round + std::ssize(loads) - 1, zone_.clock);
    }
    return loads;
  }

  // Stores trade round by round, so the decision leaves them out.
  void place_blocks(BlockTraders& blocks, const std::vector<SeriesSource>& coming_loads) {
    const std::span offers = std::span(book_.offers).first(settings_.suppliers);
    std::vector<PeriodOrders> periods(coming_loads.size());
    for (std::size_t t = 0; t < periods.size(); ++t) {
      periods[t].offers.assign(offers.begin(), offers.end());
      add_load(coming_loads[t][book_.lane], periods[t].bids);
    }
    if (!periods.empty()) blocks.decide(book_.lane, std::move(periods), book_.rules, settings_.is_zonal);
    blocks.place_orders(book_);
  }

  void plan_commitment(ThermalFleet& fleet) const {
    std::vector<PeriodOrders> expected(settings_.commitment_rounds);
    std::int64_t round = zone_.round;
    for (PeriodOrders& period : expected) add_load(settings_.load_mw.expected(round++, zone_.clock), period.bids);
    const std::span offers = std::span(book_.offers).first(settings_.suppliers);
    fleet.plan(settings_.is_zonal ? without_lines(settings_.network) : settings_.network, settings_.rules, zone_.hours,
               {offers.begin(), offers.end()}, std::move(expected));
  }

  void match_orders() {
    ThermalFleet& fleet = fleets_[book_.lane];
    Clearing& clearing = book_.clearing;
    const std::size_t placed = book_.offers.size();
    const std::size_t period = static_cast<std::size_t>(zone_.round) % settings_.commitment_rounds;
    if (period == 0 && !settings_.committed.empty()) plan_commitment(fleet);
    fleet.restrict_offers(period, book_.rules.price_floor, book_.offers);
    if (!settings_.has_prices_by_node()) {
      clear_auction(book_.offers, book_.bids, book_.rules, clearing);
      clearing.prices.resize(settings_.network.nodes.size(), double{clearing.prices.front()});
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
    if (blocks_) blocks_->settle_orders(book_);
    if (settings_.publishes_injections) publish_injections();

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
    for (std::size_t l = 0; l < clearing.flows_mw.size(); ++l) {
      const Line& line = settings_.network.lines[l];
      rent_paid_[lane] += clearing.flows_mw[l] * (clearing.prices[line.to] - clearing.prices[line.from]) * zone_.hours;
    }
  }

  void publish_injections() {
    const std::size_t lane = book_.lane;
    for (const ByLane<double> mw : injections_mw_) mw[lane] = 0;
    for (std::size_t o = 0; o < book_.offers.size(); ++o)
      injections_mw_[book_.offers[o].node][lane] += book_.clearing.sold_mw[o];
    for (std::size_t b = 0; b < book_.bids.size(); ++b)
      injections_mw_[book_.bids[b].node][lane] -= book_.clearing.bought_mw[b];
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
  ByLane<double> rent_paid_ = zone_.ledger.open({account::day_ahead, account::network, "congestion rent"});
  ByLane<double> rent_ = zone_.metric("congestion_rent");
  ByLane<double> served_mw_ = zone_.metric("load_mw");
  ByLane<double> unserved_mw_ = zone_.metric("unserved_load_mw");
  std::vector<ByLane<double>> node_prices_, injections_mw_;
  std::optional<BlockTraders> blocks_;
};

// The blocks span as many rounds as their longest list has volumes, or else a day, and then start over.
void add_blocks(const Value& blocks, std::size_t rounds_in_day, ZoneBuilder& builder, AuctionSettings& settings) {
  if (!settings.committed.empty() || settings.pays_as_bid) {
    throw InputError(blocks.where,
                     "blocks are judged at uniform prices, which unit commitment and pay-as-bid would upset",
                     "remove 'blocks', or else 'commitment' and 'pricing'");
  }
  std::size_t span = 1;
  for (const Value& block : blocks.items) span = std::max(span, block["mw"].items.size());
  settings.blocks = read_blocks(blocks, span > 1 ? span : rounds_in_day, settings.rules,
                                [&](const Value& entry) { return node_of(entry, settings.network); });
  std::set<std::string> owners;
  for (Value owner : blocks.items) {
    if (!owners.insert(owner["party"].text).second) continue;
    owner.set("name", Value(owner["party"]));
    builder.name_party(owner);
    builder.metric({"profit:" + owner["name"].text, "money", "Profit of the party's blocks", true});
  }
  builder.metric({"block_sold_mw", "MW", "Sold day-ahead in blocks", true});
  builder.metric({"block_bought_mw", "MW", "Bought day-ahead in blocks", true});
  builder.metric(
      {"blocks_paradoxically_rejected", "1", "Blocks that are rejected although they would gain at the prices"});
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
  settings.load_shares = load_shares_of(auction, settings.network);
  settings.is_zonal = auction.has("redispatch");
  settings.publishes_injections = settings.is_zonal || balances_on_network(auction);

  const double rounds_in_day = std::clamp(24 / in_hours(builder.model.period), 1.0, 1000.0);
  settings.commitment_rounds = static_cast<std::size_t>(auction.number_or("commitment_rounds", rounds_in_day + 1e-9));
  for (const char* kind : {"generators", "providers"}) {
    for (const Value& entry : builder.keys.items_of(kind)) {
      if (entry.has("commitment")) read_commitment(entry, settings);
      settings.suppliers += entry["count"].integer();
    }
  }
  if (!auction.items_of("blocks").empty())
    add_blocks(auction["blocks"], static_cast<std::size_t>(rounds_in_day + 1e-9), builder, settings);
  for (std::size_t node = 0; node < settings.network.nodes.size() && settings.has_prices_by_node(); ++node)
    builder.metric({"price:" + settings.network.nodes[node], "money/MWh", "Day-ahead price at the node", true});
  builder.add<DayAheadAuction>(std::move(settings));
}

}  // namespace brpsim
