#include "scenarios/src/simulation/wholesale.hpp"

#include <algorithm>

namespace brpsim {

std::vector<Quantity> wholesale_quantities(const Model& model) {
  if (!model.wholesale) return {};
  const WholesaleModel& settings = *model.wholesale;
  std::vector<Quantity> all = {
      {"consumer_payment", "money", "What consumers pay for energy and fees", true},
      {"production_cost", "money", "Generators' and providers' own costs, in all markets", true},
      {"reserve_payment", "money", "Paid by the operator for reserve capacity"},
      {"service_cost", "money", "Paid by the operator for contracted services"},
      {"service_fee", "money", "Charged on the load to recover those two"},
      {"standing_payment", "money", "The part of provider_payment that goes to the standing bids of `balancing`"},
      {"network_fees", "money", "Paid on the load"},
      {"congestion_rent", "money", "What buyers pay day-ahead, less what sellers get"},
      {"load_mw", "MW", "Load served day-ahead", true},
      {"unserved_load_mw", "MW", "Load that the day-ahead auction could not serve"},
  };
  const auto add_bidders = [&](const BidderSettings& group) {
    all.push_back({"markup:" + group.name, "money/MWh", "Mean mark-up"});
    all.push_back({"profit:" + group.name, "money", "Profit of one party", true});
  };
  for (const SupplierSettings& group : settings.suppliers) add_bidders(group.bidder);
  for (const RetailerSettings& group : settings.retail.retailers) {
    add_bidders(group.bidder);
    all.push_back({"share:" + group.bidder.name, "1", "The group's share of the customers", true});
  }
  for (const StorageSettings& store : settings.stores) {
    all.push_back({"profit:" + store.name, "money", "Profit of the store", true});
    all.push_back({"charge_mwh:" + store.name, "MWh", "Energy in the store", true});
  }
  for (std::size_t node = 0; node < settings.network.nodes.size() && !settings.network.lines.empty(); ++node) {
    all.push_back({"price:" + settings.network.nodes[node], "money/MWh", "Day-ahead price at the node", true});
  }
  return all;
}

Wholesale::Wholesale(const Model& model, const Batch& batch)
    : model_(model),
      settings_(model.wholesale.value()),
      hours_(in_hours(model.period)),
      load_(batch, "load", model.load),
      suppliers_(batch, settings_.suppliers, hours_),
      retail_(batch, settings_.retail),
      lanes_(batch.width()),
      fleets_(batch.width(), ThermalFleet(settings_.committed, settings_.commitment_rounds)),
      prices_(batch.width()),
      ladders_(batch.width()) {
  for (Lane& lane : lanes_) {
    for (const StorageSettings& store : settings_.stores) lane.stores.emplace_back(store);
    lane.store_profits.resize(lane.stores.size());
  }
}

void Wholesale::trade(const Situation& situation) {
  load_.advance(situation.round, model_.clock);
  suppliers_.choose(situation);
  retail_.choose(situation);
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
    if (settings_.reserves_mw) suppliers_.sell_reserves(lane, *settings_.reserves_mw);
    if (settings_.has_auction) clear_day_ahead(situation.round, lane);
  }
}

void Wholesale::add_load(double mw, std::vector<Order>& bids) const {
  for (std::size_t node = 0; node < settings_.load_shares.size(); ++node)
    bids.push_back({std::max(mw, 0.0) * settings_.load_shares[node], settings_.rules.price_cap, node});
}

void Wholesale::commit(std::int64_t round, ThermalFleet& fleet) const {
  std::vector<PeriodOrders> expected(settings_.commitment_rounds);
  for (PeriodOrders& period : expected) add_load(load_.expected(round++, model_.clock), period.bids);
  fleet.plan(settings_.network, settings_.rules, hours_, offers_, std::move(expected));
}

void Wholesale::clear_day_ahead(std::int64_t round, std::size_t lane) {
  Lane& now = lanes_[lane];
  const AuctionRules& rules = settings_.rules;
  const auto within_limits = [&](Order order) {
    return Order{order.mw, std::clamp(order.price, rules.price_floor, rules.price_cap), order.node};
  };
  offers_.clear();
  bids_.clear();
  suppliers_.offer_day_ahead(lane, rules, offers_);
  const std::size_t first_store_offer = offers_.size();
  const std::size_t period = static_cast<std::size_t>(round) % settings_.commitment_rounds;
  if (period == 0 && !settings_.committed.empty()) commit(round, fleets_[lane]);
  add_load(load_[lane], bids_);
  for (const Storage& store : now.stores) {
    offers_.push_back(within_limits(store.offer(hours_)));
    bids_.push_back(within_limits(store.bid(hours_)));
  }
  fleets_[lane].restrict_offers(period, rules.price_floor, offers_);
  if (settings_.network.lines.empty()) {
    clear_auction(offers_, bids_, rules, clearing_);
  } else {
    clear_network(settings_.network, offers_, bids_, rules, clearing_);
  }
  if (clearing_.traded_mw == 0) {
    // Many prices clear a market with no trade. Take what the first MWh would cost.
    double cheapest = rules.price_cap;
    for (const Order& offer : offers_) cheapest = offer.mw > 0 ? std::min(cheapest, offer.price) : cheapest;
    std::ranges::fill(clearing_.prices, cheapest);
  }
  for (std::size_t unit = 0; unit < settings_.committed.size(); ++unit)
    suppliers_.bear_cost(settings_.committed[unit].party, lane, fleets_[lane].run(unit, period, hours_, clearing_));
  settle_day_ahead(lane, first_store_offer);
}

void Wholesale::settle_day_ahead(std::size_t lane, std::size_t first_store_offer) {
  Lane& now = lanes_[lane];
  const std::size_t nodes = settings_.load_shares.size();
  now.node_prices = clearing_.prices;
  prices_[lane] = clearing_.prices[settings_.balancing_node];

  double revenue = suppliers_.settle_day_ahead(lane, offers_, clearing_, settings_.pay_as_bid);
  for (std::size_t s = 0; s < now.stores.size(); ++s) {
    const Order& offer = offers_[first_store_offer + s];
    now.store_profits[s] = clearing_.sold_mw[first_store_offer + s] * hours_ *
                           (settings_.pay_as_bid ? offer.price : clearing_.prices[offer.node]);
    revenue += now.store_profits[s];
  }
  // Under pay-as-bid, buyers pay the mean of what sellers get.
  const auto paid_for = [&](std::size_t bid) {
    if (clearing_.bought_mw[bid] == 0) return 0.0;
    return clearing_.bought_mw[bid] *
           (settings_.pay_as_bid ? revenue / clearing_.traded_mw : hours_ * clearing_.prices[bids_[bid].node]);
  };
  now.served_mw = now.unserved_mw = now.load_payment = 0;
  for (std::size_t node = 0; node < nodes; ++node) {
    now.served_mw += clearing_.bought_mw[node];
    now.unserved_mw += std::max(bids_[node].mw - clearing_.bought_mw[node], 0.0);
    now.load_payment += paid_for(node);
  }
  now.congestion_rent = now.load_payment - revenue;
  for (std::size_t s = 0; s < now.stores.size(); ++s) {
    now.store_profits[s] -= paid_for(nodes + s);
    now.congestion_rent += paid_for(nodes + s);
    now.stores[s].trade(clearing_.bought_mw[nodes + s] * hours_, clearing_.sold_mw[first_store_offer + s] * hours_,
                        clearing_.prices[settings_.stores[s].node]);
  }
}

std::span<const Ladder> Wholesale::ladders(const Ladder& standing, const BalancingRules& rules,
                                           const double* day_ahead_prices) {
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
    balancing_bids_ = {standing.up().bids(), standing.down().bids()};
    suppliers_.bid_balancing(lane, rules.relative_to_day_ahead ? day_ahead_prices[lane] : 0, balancing_bids_);
    ladders_[lane] = Ladder(balancing_bids_);
  }
  return ladders_;
}

void Wholesale::settle(const ImbalanceMarket& market, Remuneration remuneration, Readings& readings,
                       std::size_t first_row) {
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
    for (const SettledPeriod& settled : market.settled())
      suppliers_.settle_balancing(settled.periods[lane], remuneration);
    read(lane, readings[MarketRow::provider_payment][lane] - suppliers_.totals(lane).balancing_payment, readings,
         first_row);
  }
}

void Wholesale::read(std::size_t lane, double standing_payment, Readings& readings, std::size_t row) {
  const Lane& now = lanes_[lane];
  const Suppliers::Totals& totals = suppliers_.totals(lane);
  const double mwh = now.served_mw * hours_;
  const double service_cost = settings_.services_per_hour * hours_;
  const double service_fee = totals.reserve_payment + service_cost;
  const double network_fees = settings_.retail.network_fee * mwh;
  const double supply_cost = now.load_payment + service_fee + network_fees;
  // With no load to charge it on, consumers pay the fee directly.
  const double consumer_payment = mwh > 0 ? retail_.sell(lane, mwh, supply_cost / mwh) : supply_cost;

  const auto put = [&](std::initializer_list<double> values) {
    readings.put(row, lane, values);
    row += values.size();
  };
  put({consumer_payment, totals.production_cost, totals.reserve_payment, service_cost, service_fee, standing_payment,
       network_fees, now.congestion_rent, now.served_mw, now.unserved_mw});
  for (const Bidders& group : suppliers_.groups()) put({group.mean_choice(lane), group.mean_profit(lane)});
  for (std::size_t g = 0; g < retail_.retailers().size(); ++g)
    put({retail_.retailers()[g].mean_choice(lane), retail_.retailers()[g].mean_profit(lane), retail_.share(g, lane)});
  for (std::size_t s = 0; s < now.stores.size(); ++s) put({now.store_profits[s], now.stores[s].charge_mwh()});
  for (std::size_t node = 0; node < now.node_prices.size() && !settings_.network.lines.empty(); ++node)
    put({now.node_prices[node]});
}

void Wholesale::learn(std::int64_t round) {
  suppliers_.learn(round);
  retail_.learn(round);
}

void Wholesale::exchange(const StateExchange& state) {
  load_.exchange(state.within("load"));
  suppliers_.exchange(state.within("suppliers"));
  retail_.exchange(state.within("retail"));
  fleets_[state.lane()].exchange(state.within("commitment"));
  for (std::size_t s = 0; s < settings_.stores.size(); ++s)
    lanes_[state.lane()].stores[s].exchange(state.within("storage/" + settings_.stores[s].name));
  state.value("price", prices_[state.lane()]);
}

}  // namespace brpsim
