#include "markets/wholesale/power_flow.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace brpsim {
namespace {

// Takes the solver's last digits off, so that 30 prints as 30.
double tidy(double number) {
  const double rounded = std::round(number * 1e6) / 1e6;
  return std::abs(rounded - number) < 1e-9 ? rounded + 0.0 : number;
}

// The solver fills tied orders one after another; this shares their volume pro rata.
void read_accepted(const LinearProgram& program, const std::vector<int>& columns, const std::vector<Order>& orders,
                   std::vector<double>& accepted) {
  const auto place = [&](std::size_t o) { return std::pair(orders[o].node, orders[o].price); };
  std::vector<std::size_t> sorted(orders.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  std::stable_sort(sorted.begin(), sorted.end(), [&](std::size_t a, std::size_t b) { return place(a) < place(b); });
  accepted.resize(orders.size());
  for (std::size_t first = 0, end = 0; first < sorted.size(); first = end) {
    double offered = 0;
    double taken = 0;
    for (; end < sorted.size() && (end == first || place(sorted[end]) == place(sorted[first])); ++end) {
      offered += orders[sorted[end]].mw;
      taken += program.value(columns[sorted[end]]);
    }
    for (std::size_t s = first; s < end; ++s)
      accepted[sorted[s]] = offered > 0 ? tidy(orders[sorted[s]].mw * (taken / offered)) : 0;
  }
}

}  // namespace

PowerFlow::PowerFlow(LinearProgram& program, const Network& network, std::span<const Order> offers,
                     std::span<const Order> bids)
    : offers_(offers.begin(), offers.end()), bids_(bids.begin(), bids.end()) {
  std::vector<int> angles;
  for (std::size_t n = 0; n < std::max<std::size_t>(network.nodes.size(), 1); ++n) {
    const double range = n == 0 ? 0 : LinearProgram::unbounded;
    balances_.push_back(program.add_row(0, 0));
    angles.push_back(program.add_column(-range, range, 0));
  }
  double largest = 0;  // only the ratios of reactances matter
  for (const Line& line : network.lines) largest = std::max(largest, line.reactance);
  for (const Line& line : network.lines) {
    flows_.push_back(
        program.add_column(-line.limit_mw, line.limit_mw, 0, {{balance(line.from), -1}, {balance(line.to), 1}}));
    program.add_row(0, 0, {{flows_.back(), line.reactance / largest}, {angles[line.from], -1}, {angles[line.to], 1}});
  }
  for (const Order& offer : offers) offer_columns_.push_back(program.add_column(0, 0, 0, {{balance(offer.node), 1}}));
  for (const Order& bid : bids) bid_columns_.push_back(program.add_column(0, 0, 0, {{balance(bid.node), -1}}));
}

bool PowerFlow::fits(std::span<const Order> offers, std::span<const Order> bids) const {
  const auto same_node = [](const Order& a, const Order& b) { return a.node == b.node; };
  return std::ranges::equal(offers, offers_, same_node) && std::ranges::equal(bids, bids_, same_node);
}

void PowerFlow::set_orders(LinearProgram& program, std::span<const Order> offers, std::span<const Order> bids,
                           const AuctionRules& rules) {
  for (std::size_t o = 0; o < offers.size(); ++o) {
    offers_[o] = {offers[o].price > rules.price_cap ? 0 : offers[o].mw, std::max(offers[o].price, rules.price_floor),
                  offers[o].node};
    program.set_high(offer_columns_[o], offers_[o].mw);
    program.set_cost(offer_columns_[o], offers_[o].price);
  }
  for (std::size_t b = 0; b < bids.size(); ++b) {
    bids_[b] = {bids[b].price < rules.price_floor ? 0 : bids[b].mw, std::min(bids[b].price, rules.price_cap),
                bids[b].node};
    program.set_high(bid_columns_[b], bids_[b].mw);
    program.set_cost(bid_columns_[b], -bids_[b].price);
  }
}

void PowerFlow::shrink_bids(LinearProgram& program, bool shrunk) const {
  constexpr double hair_mw = 1e-5;  // a hundred times the solver's tolerance
  constexpr double nudge = 1e-5;    // in price: makes an offer and a bid at the same price trade
  for (std::size_t b = 0; b < bids_.size(); ++b) {
    program.set_high(bid_columns_[b], std::max(bids_[b].mw - (shrunk ? hair_mw : 0), 0.0));
    program.set_cost(bid_columns_[b], -bids_[b].price - (shrunk ? 0 : nudge));
  }
}

void PowerFlow::read_prices(const LinearProgram& program, Clearing& out) const {
  out.prices.clear();
  for (const int row : balances_) out.prices.push_back(tidy(program.dual(row)));
}

void PowerFlow::read_volumes(const LinearProgram& program, Clearing& out) const {
  read_accepted(program, offer_columns_, offers_, out.sold_mw);
  read_accepted(program, bid_columns_, bids_, out.bought_mw);
  out.flows_mw.clear();
  for (const int column : flows_) out.flows_mw.push_back(tidy(program.value(column)));
  out.traded_mw = std::accumulate(out.bought_mw.begin(), out.bought_mw.end(), 0.0);
}

}  // namespace brpsim
