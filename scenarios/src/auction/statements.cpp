#include "scenarios/src/auction/statements.hpp"

#include <algorithm>

namespace brpsim {

void settle_day_ahead(const AuctionMarket& market, const ClearedBook& book, AuctionResult& result) {
  const Clearing& clearing = book.clearing;
  TradingPeriod& period = result.periods[book.period];
  period.prices = clearing.prices;
  period.flows_mw = clearing.flows_mw;
  period.traded_mw = clearing.traded_mw;
  period.sold_mw.resize(market.parties.size());
  period.bought_mw.resize(market.parties.size());

  double saving = 0;  // per hour, from paying sellers as bid
  for (std::size_t o = 0; o < book.offers.orders.size(); ++o) {
    const Order& offer = book.offers.orders[o];
    const std::size_t party = book.offers.parties[o];
    const double mw = clearing.sold_mw[o];
    const double price = market.pay_as_bid ? offer.price : clearing.prices[offer.node];
    saving += mw * (clearing.prices[offer.node] - price);
    result.welfare -= mw * market.hours * offer.price;
    period.sold_mw[party] += mw;
    result.parties[party].sold_mwh += mw * market.hours;
    result.parties[party].day_ahead += mw * market.hours * price;
  }
  const double rebate = clearing.traded_mw > 0 ? saving / clearing.traded_mw : 0;
  for (std::size_t b = 0; b < book.bids.orders.size(); ++b) {
    const Order& bid = book.bids.orders[b];
    const std::size_t party = book.bids.parties[b];
    const double mw = clearing.bought_mw[b];
    if (b >= book.first_load) period.unserved_mw += bid.mw - mw;
    result.welfare += mw * market.hours * bid.price;
    period.bought_mw[party] += mw;
    result.parties[party].bought_mwh += mw * market.hours;
    result.parties[party].day_ahead -= mw * market.hours * (clearing.prices[bid.node] - rebate);
  }
  for (std::size_t l = 0; l < clearing.flows_mw.size(); ++l) {
    const Line& line = market.network.lines[l];
    period.congestion_rent += clearing.flows_mw[l] * market.hours * (period.prices[line.to] - period.prices[line.from]);
  }
  result.system_operator.day_ahead += period.congestion_rent;

  for (std::size_t m = 0; m < market.meters.size(); ++m) {
    const auto metered = [&](const OwnedOrders& side, const std::vector<double>& accepted) {
      double mw = 0;
      for (std::size_t o = 0; o < accepted.size(); ++o)
        if (side.parties[o] == market.meters[m].party && side.orders[o].node == market.meters[m].node)
          mw += accepted[o];
      return mw;
    };
    result.meters[m].position_mw.push_back(metered(book.offers, clearing.sold_mw) -
                                           metered(book.bids, clearing.bought_mw));
  }
}

void settle_real_time(const AuctionMarket& market, AuctionResult& result) {
  const double hours = market.hours / static_cast<double>(market.intervals);
  for (std::size_t m = 0; m < market.meters.size(); ++m) {
    const RealTimeMeter& meter = market.meters[m];
    MeterStatement& statement = result.meters[m];
    for (std::size_t i = 0; i < meter.net_mw.size(); ++i) {
      statement.deviation_mwh.push_back(hours * (meter.net_mw[i] - statement.position_mw[i / market.intervals]));
      statement.amount.push_back(statement.deviation_mwh.back() * meter.prices[i]);
      result.parties[meter.party].real_time += statement.amount.back();
      result.system_operator.real_time -= statement.amount.back();
    }
  }
}

void recover_operator_costs(const AuctionMarket& market, AuctionResult& result) {
  PartyStatement& account = result.system_operator;
  for (const ContractedService& service : market.services) {
    const double cost = service.cost_per_hour * market.hours * static_cast<double>(market.periods);
    result.parties[service.party].services += cost;
    account.services -= cost;
  }
  for (std::size_t u = 0; u < market.units.size(); ++u) {
    const ThermalUnit& unit = market.units[u];
    double loss = result.units[u].cost;
    for (std::size_t t = 0; t < market.periods; ++t) {
      const double price = market.pay_as_bid ? unit.price : result.periods[t].prices[unit.node];
      loss -= result.units[u].output_mw[t] * market.hours * price;
    }
    result.parties[market.unit_owners[u]].make_whole += std::max(loss, 0.0);
    account.make_whole -= std::max(loss, 0.0);
  }
  double bought_mwh = 0;
  for (const PartyStatement& party : result.parties) bought_mwh += party.bought_mwh;
  if (bought_mwh <= 0) return;
  account.fee -= account.reserve + account.services + account.make_whole;
  result.fee_per_mwh = account.fee / bought_mwh;
  for (PartyStatement& party : result.parties) party.fee -= result.fee_per_mwh * party.bought_mwh;
}

}  // namespace brpsim
