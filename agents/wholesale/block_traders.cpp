#include "agents/wholesale/block_traders.hpp"

#include <cmath>

namespace brpsim {

BlockTraders::BlockTraders(Zone& zone, const std::vector<Block>& blocks, const Network& network)
    : zone_(zone),
      blocks_(blocks),
      network_(network),
      lanes_(zone.lanes, {.ratios = std::vector<double>(blocks.size()),
                          .prices = std::vector<double>(span() * network.nodes.size()),
                          .flows_mw = std::vector<double>(span() * network.lines.size())}),
      places_(blocks.size()) {
  for (const Block& block : blocks) {
    if (owners_.contains(block.party)) continue;
    owners_[block.party] = {.sales = zone.running_payment({account::day_ahead, block.party, "day-ahead energy"}),
                            .costs = zone.running_payment({block.party, account::outside, "production"}),
                            .profit = zone.total("profit:" + block.party)};
  }
}

void BlockTraders::decide(std::size_t lane, std::vector<PeriodOrders> periods, const AuctionRules& rules,
                          bool is_zonal) {
  constexpr double most_seconds = 600;
  std::vector<Block> blocks = blocks_;
  if (is_zonal) {
    for (Block& block : blocks) block.node = 0;
    for (PeriodOrders& period : periods) {
      for (Order& offer : period.offers) offer.node = 0;
      for (Order& bid : period.bids) bid.node = 0;
    }
  }
  const BlockClearing cleared =
      clear_with_blocks(is_zonal ? Network() : network_, blocks, periods, rules, most_seconds);
  Decided& decided = lanes_[lane];
  std::ranges::transform(cleared.blocks, decided.ratios.begin(), &BlockOutcome::ratio);
  decided.paradoxically_rejected =
      static_cast<double>(std::ranges::count_if(cleared.blocks, &BlockOutcome::is_paradoxically_rejected));
  const std::size_t nodes = network_.nodes.size();
  for (std::size_t t = 0; t < span(); ++t) {
    const Clearing& period = cleared.periods[t];
    for (std::size_t node = 0; node < nodes; ++node)
      decided.prices[t * nodes + node] = period.prices[is_zonal ? 0 : node];
    std::ranges::copy(period.flows_mw, std::span(decided.flows_mw).subspan(t * network_.lines.size()).begin());
  }
}

void BlockTraders::place_orders(AuctionBook& book) {
  for (std::size_t b = 0; b < blocks_.size(); ++b) {
    const Block& block = blocks_[b];
    std::vector<Order>& side = block.sells ? book.offers : book.bids;
    places_[b] = side.size();
    side.push_back({.mw = lanes_[book.lane].ratios[b] * block.mw[period()],
                    .price = block.sells ? book.rules.price_floor : book.rules.price_cap,
                    .node = block.node});
  }
}

void BlockTraders::keep_decided_prices(AuctionBook& book) const {
  constexpr double tolerance = 1e-4;
  const Decided& decided = lanes_[book.lane];
  const std::span prices = std::span(decided.prices).subspan(period() * network_.nodes.size(), network_.nodes.size());
  const auto would_accept = [&](const std::vector<Order>& orders, const std::vector<double>& accepted_mw, double sign) {
    for (std::size_t o = 0; o < orders.size(); ++o) {
      const double gain = sign * (prices[orders[o].node] - orders[o].price);
      if (std::abs(gain) > tolerance && std::abs(accepted_mw[o] - (gain > 0 ? orders[o].mw : 0)) > tolerance)
        return false;
    }
    return true;
  };
  Clearing& clearing = book.clearing;
  for (std::size_t l = 0; l < clearing.flows_mw.size(); ++l) {
    if (std::abs(clearing.flows_mw[l] - decided.flows_mw[period() * network_.lines.size() + l]) > tolerance) return;
  }
  if (would_accept(book.offers, clearing.sold_mw, 1) && would_accept(book.bids, clearing.bought_mw, -1))
    clearing.prices.assign(prices.begin(), prices.end());
}

void BlockTraders::settle_orders(const AuctionBook& book) {
  const std::size_t lane = book.lane;
  for (std::size_t b = 0; b < blocks_.size(); ++b) {
    const Block& block = blocks_[b];
    const double mw = (block.sells ? book.clearing.sold_mw : book.clearing.bought_mw)[places_[b]];
    const double sales =
        block.sells ? mw * zone_.hours * book.sellers_price(places_[b]) : -book.paid_for(places_[b], zone_.hours);
    const double cost = block.sign() * mw * zone_.hours * block.price;
    const Owner& owner = owners_.at(block.party);
    owner.sales[lane] += sales;
    owner.costs[lane] += cost;
    owner.profit[lane] += sales - cost;
    production_cost_[lane] += cost;
    (block.sells ? sold_mw_ : bought_mw_)[lane] += mw;
  }
  paradoxically_rejected_[lane] = lanes_[lane].paradoxically_rejected;
}

void BlockTraders::exchange(const StateExchange& state) {
  Decided& decided = lanes_[state.lane()];
  state.array("ratios", decided.ratios);
  state.array("prices", decided.prices);
  if (!decided.flows_mw.empty()) state.array("flows_mw", decided.flows_mw);
  state.value("paradoxically_rejected", decided.paradoxically_rejected);
}

}  // namespace brpsim
