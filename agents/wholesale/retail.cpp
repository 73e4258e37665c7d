#include "agents/wholesale/retail.hpp"

#include <cmath>

namespace brpsim {
namespace {

constexpr const char* consumers = "system/consumers";

}  // namespace

Retail::Purchases::Purchases(Zone& zone, const std::string& buyer)
    : energy(zone.ledger.open({buyer, account::day_ahead, "day-ahead energy"})),
      services(zone.ledger.open({buyer, account::services, "service fee"})),
      network(zone.ledger.open({buyer, account::network, "network fee"})) {}

Retail::Group::Group(Zone& zone, const RetailerSettings& given)
    : settings(given),
      bidders(zone, given.name),
      purchases(zone, given.name),
      sales(zone.running_payment({consumers, given.name, "energy at the tariff"})),
      mean_markup(zone.metric("markup:" + given.name)),
      mean_profit(zone.metric("profit:" + given.name)),
      share(zone.total("share:" + given.name)) {}

Retail::Retail(Zone& zone, const RetailSettings& settings)
    : zone_(zone), settings_(settings), lanes_(zone.lanes), direct_(zone, consumers) {
  if (settings.has_auction) load_payment_ = zone.signals.read("load_payment", Stage::settlement);
  double count = 0;
  for (const RetailerSettings& given : settings.retailers)
    count += static_cast<double>(groups_.emplace_back(zone, given).bidders.cells().members);
  for (Group& group : groups_) {
    group.shares = group.bidders.cells().array(1 / count);
    group.bidders.decision().objective = [this, &group](std::size_t cell) {
      const double mwh = load_mw_[group.bidders.cells().lane(cell)] * zone_.hours;
      return -mwh * lasting_rate(group, cell, group.bidders.choice(cell));
    };
  }
}

void Retail::open_round() {
  for (Group& group : groups_) group.bidders.choose();
}

double Retail::tariff(const Group& group, std::size_t lane, double margin) const {
  return group.settings.tariff.value_or(lanes_[lane].mean_cost) + margin;
}

double Retail::attraction(const Group& group, std::size_t lane, double margin) const {
  return std::exp(std::min((lanes_[lane].cheapest - tariff(group, lane, margin)) / settings_.sensitivity, 200.0));
}

void Retail::post(const Purchases& purchases, std::size_t lane, double share) const {
  purchases.energy[lane] = load_payment_.empty() ? 0 : share * load_payment_[lane];
  purchases.services[lane] = share * service_fee_[lane];
  purchases.network[lane] = share * network_fees_[lane];
}

void Retail::settle() {
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    const double mwh = load_mw_[lane] * zone_.hours;
    contracts_[lane] = service_cost_[lane] = settings_.services_per_hour * zone_.hours;
    service_fee_[lane] = reserve_payment_[lane] + service_cost_[lane];
    network_fees_[lane] = settings_.network_fee * mwh;
    const double cost = (load_payment_.empty() ? 0 : load_payment_[lane]) + service_fee_[lane] + network_fees_[lane];
    // With no load to charge it on, consumers pay the fee directly.
    consumer_payment_[lane] = mwh > 0 ? sell(lane, mwh, cost / mwh) : cost;
    const bool through_retailers = mwh > 0 && !groups_.empty();
    post(direct_, lane, through_retailers ? 0 : 1);
    for (const Group& group : groups_) {
      const Cells cells = group.bidders.cells();
      for (std::size_t member = 0; member < cells.members; ++member)
        group.share[lane] += group.shares[cells.at(member, lane)];
      post(group.purchases, lane, through_retailers ? group.share[lane] : 0);
      group.mean_markup[lane] = group.bidders.mean_choice(lane);
      group.mean_profit[lane] = group.bidders.mean_profit(lane);
    }
  }
}

double Retail::sell(std::size_t lane, double mwh, double supply_cost) {
  constexpr double recency = 0.001;
  if (groups_.empty()) return mwh * supply_cost;
  const auto for_each_retailer = [&](const auto& act) {
    for (Group& group : groups_) {
      const Cells cells = group.bidders.cells();
      for (std::size_t cell = lane; cell < cells.size(); cell += cells.width)
        act(group, cell, group.bidders.choice(cell));
    }
  };
  Lane& now = lanes_[lane];
  now.weight_mwh = (1 - recency) * now.weight_mwh + mwh;
  now.mean_cost += mwh / now.weight_mwh * (supply_cost - now.mean_cost);
  now = {.mean_cost = now.mean_cost, .weight_mwh = now.weight_mwh, .cheapest = INFINITY, .attraction = 0};
  for_each_retailer([&](const Group& group, std::size_t, double margin) {
    now.cheapest = std::min(now.cheapest, tariff(group, lane, margin));
  });
  for_each_retailer(
      [&](const Group& group, std::size_t, double margin) { now.attraction += attraction(group, lane, margin); });
  double paid = 0;
  for_each_retailer([&](Group& group, std::size_t cell, double margin) {
    double& share = group.shares[cell];
    share += settings_.switching * (attraction(group, lane, margin) / now.attraction - share);
    const double price = tariff(group, lane, margin);
    paid += share * mwh * price;
    group.sales[lane] += share * mwh * price;
    group.bidders.earn(cell, share * mwh * (price - supply_cost));
  });
  return paid;
}

// A margin is judged by the share that it would win in the long run. Judged by one round's profit, when few customers
// have had time to leave, the highest margin would always look best.
double Retail::lasting_rate(const Group& group, std::size_t cell, double margin) const {
  const std::size_t lane = group.bidders.cells().lane(cell);
  const double others = std::max(lanes_[lane].attraction - attraction(group, lane, group.bidders.choice(cell)), 0.0);
  const double own = attraction(group, lane, margin);
  const double share = settings_.switching == 0 ? group.shares[cell] : others == 0 ? 1 : own / (own + others);
  return share * (tariff(group, lane, margin) - lanes_[lane].mean_cost);
}

void Retail::learn() {
  for (Group& group : groups_)
    group.bidders.learn_from_estimate(
        [&](std::size_t cell, double margin) { return lasting_rate(group, cell, margin); });
}

void Retail::exchange(const StateExchange& state) {
  const StateExchange own = state.within("wholesale/retail");
  for (Group& group : groups_) own.cells(group.settings.name + "/share", group.shares, group.bidders.cells());
  own.value("mean_cost", lanes_[state.lane()].mean_cost);
  own.value("weight_mwh", lanes_[state.lane()].weight_mwh);
  own.value("cheapest", lanes_[state.lane()].cheapest);
  own.value("attraction", lanes_[state.lane()].attraction);
}

}  // namespace brpsim
