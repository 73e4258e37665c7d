#include "agents/wholesale/suppliers.hpp"

#include <algorithm>

#include "markets/balancing/providers.hpp"

namespace brpsim {
namespace {}  // namespace

Suppliers::Suppliers(const Batch& batch, const std::vector<SupplierSettings>& settings, double hours)
    : settings_(settings), hours_(hours), lanes_(batch.width()) {
  for (const SupplierSettings& group : settings) {
    for (std::size_t member = 0; member < group.bidder.count; ++member) {
      parties_.push_back({groups_.size(), member});
      for (Lane& lane : lanes_) {
        lane.held_mw.push_back({group.balancing_mw[0], group.balancing_mw[1]});
        lane.day_ahead_price.push_back(0);
        lane.mean_margin.push_back(0);
      }
    }
    groups_.emplace_back(batch, group.bidder);
  }
}

void Suppliers::choose(const Situation& situation) {
  for (Bidders& group : groups_) group.choose(situation);
  for (Lane& lane : lanes_) {
    lane.totals = {};
    for (std::vector<Sale>& side : lane.activations) side.clear();
  }
}

void Suppliers::sell_reserves(std::size_t lane, const std::array<double, 2>& wanted_mw) {
  Lane& now = lanes_[lane];
  const AuctionRules unbounded{Spec::largest, -Spec::largest};
  for (std::size_t side = 0; side < 2; ++side) {
    offers_.clear();
    for (std::size_t p = 0; p < parties_.size(); ++p) {
      const SupplierSettings& group = settings_[parties_[p].group];
      const double forgone = group.is_generator ? now.mean_margin[p] : 0;
      offers_.push_back({group.balancing_mw[side], group.capacity_cost + forgone});
    }
    const Order demand{wanted_mw[side], unbounded.price_cap};
    clear_auction(offers_, {&demand, 1}, unbounded, clearing_);
    for (std::size_t p = 0; p < parties_.size(); ++p) {
      const double mw = now.held_mw[p][side] = clearing_.sold_mw[p];
      if (mw == 0) continue;
      const double payment = mw * hours_ * clearing_.prices.front();
      const double cost = mw * hours_ * settings_[parties_[p].group].capacity_cost;
      groups_[parties_[p].group].earn(cell_of(parties_[p], lane), payment - cost);
      now.totals.reserve_payment += payment;
      now.totals.production_cost += cost;
    }
  }
}

void Suppliers::offer_day_ahead(std::size_t lane, const AuctionRules& rules, std::vector<Order>& offers) const {
  for (std::size_t p = 0; p < parties_.size(); ++p) {
    const SupplierSettings& group = settings_[parties_[p].group];
    const double price = group.cost[0] + groups_[parties_[p].group].choice(cell_of(parties_[p], lane));
    offers.push_back({std::max(group.day_ahead_mw - lanes_[lane].held_mw[p][0], 0.0),
                      std::clamp(price, rules.price_floor, rules.price_cap), group.node});
  }
}

double Suppliers::settle_day_ahead(std::size_t lane, std::span<const Order> offers, const Clearing& clearing,
                                   bool as_bid) {
  Lane& now = lanes_[lane];
  now.day_ahead_as_bid = as_bid;
  const double recency = std::max(0.01, 1 / ++now.auctions);
  double revenue = 0;
  for (std::size_t p = 0; p < parties_.size(); ++p) {
    now.day_ahead_price[p] = clearing.prices[offers[p].node];
    const double mwh = clearing.sold_mw[p] * hours_;
    const double price = as_bid ? offers[p].price : now.day_ahead_price[p];
    const double cost = settings_[parties_[p].group].cost[0];
    groups_[parties_[p].group].earn(cell_of(parties_[p], lane), mwh * (price - cost));
    now.mean_margin[p] += recency * (std::max(now.day_ahead_price[p] - cost, 0.0) - now.mean_margin[p]);
    revenue += mwh * price;
    now.totals.production_cost += mwh * cost;
  }
  return revenue;
}

void Suppliers::bear_cost(std::size_t party, std::size_t lane, double money) {
  groups_[parties_[party].group].earn(cell_of(parties_[party], lane), -money);
  lanes_[lane].totals.production_cost += money;
}

double Suppliers::cost_of(std::size_t group, std::size_t side, double offset) const {
  return settings_[group].cost[side] + (settings_[group].is_generator ? 0 : offset);
}

double Suppliers::ladder_price(const Party& party, std::size_t lane, std::size_t side, double offset) const {
  const SupplierSettings& group = settings_[party.group];
  return group.cost[side] - (group.is_generator ? offset : 0) +
         outward(static_cast<Direction>(side)) * groups_[party.group].choice(cell_of(party, lane));
}

void Suppliers::bid_balancing(std::size_t lane, double offset, Bids& bids) const {
  for (std::size_t p = 0; p < parties_.size(); ++p) {
    for (std::size_t side = 0; side < 2; ++side)
      (side == 0 ? bids.up : bids.down)
          .push_back({lanes_[lane].held_mw[p][side], ladder_price(parties_[p], lane, side, offset)});
  }
}

void Suppliers::settle_balancing(const Period& period, Remuneration remuneration) {
  Lane& now = lanes_[period.lane];
  now.offset = period.bid_offset;
  const bool as_bid = remuneration == Remuneration::as_bid;
  for (std::size_t side = 0; side < 2; ++side) {
    const auto direction = static_cast<Direction>(side);
    const auto& bids = period.ladder->side(direction).steps();
    if (bids.empty() || activated_share(period, direction, bids.front().price) == 0) continue;
    const double marginal = providers_price(period, direction);
    now.activations[side].push_back({marginal, period.hours, as_bid});

    for (std::size_t p = 0; p < parties_.size(); ++p) {
      if (now.held_mw[p][side] <= volume_tolerance_mw) continue;
      const double bid = ladder_price(parties_[p], period.lane, side, period.bid_offset);
      const double mwh =
          outward(direction) * now.held_mw[p][side] * period.hours * activated_share(period, direction, bid);
      const double payment = mwh * (as_bid ? bid + period.bid_offset : marginal);
      const double cost = mwh * cost_of(parties_[p].group, side, period.bid_offset);
      groups_[parties_[p].group].earn(cell_of(parties_[p], period.lane), payment - cost);
      now.totals.balancing_payment += payment;
      now.totals.production_cost += cost;
    }
  }
}

// A price taker expects to sell all that it offers at up to the price that came about, and nothing above it.
double Suppliers::profit_if(std::size_t party, std::size_t lane, double markup) const {
  const Lane& now = lanes_[lane];
  const std::size_t group = parties_[party].group;
  const auto profit = [&](double mw, double room, const Sale& sale) {
    return markup <= room + 1e-9 ? mw * sale.hours * (sale.as_bid ? markup : room) : 0;
  };
  double total = profit(std::max(settings_[group].day_ahead_mw - now.held_mw[party][0], 0.0),
                        now.day_ahead_price[party] - settings_[group].cost[0], {0, hours_, now.day_ahead_as_bid});
  for (std::size_t side = 0; side < 2; ++side) {
    for (const Sale& sale : now.activations[side])
      total += profit(now.held_mw[party][side],
                      outward(static_cast<Direction>(side)) * (sale.price - cost_of(group, side, now.offset)), sale);
  }
  return total;
}

void Suppliers::learn(std::int64_t round) {
  for (std::size_t g = 0, first = 0; g < groups_.size(); first += settings_[g++].bidder.count) {
    const SupplierSettings& group = settings_[g];
    const Cells cells = groups_[g].cells();
    const double capacity_mw = group.is_generator ? group.day_ahead_mw : group.balancing_mw[0] + group.balancing_mw[1];
    groups_[g].learn(round, capacity_mw * hours_, [&](std::size_t cell, double markup) {
      return profit_if(first + cell / cells.width, cells.lane(cell), markup);
    });
  }
}

void Suppliers::exchange(const StateExchange& state) {
  for (std::size_t g = 0; g < groups_.size(); ++g) groups_[g].exchange(state.within(settings_[g].bidder.name));
  state.array("mean_margin", lanes_[state.lane()].mean_margin);
  state.value("auctions", lanes_[state.lane()].auctions);
}

}  // namespace brpsim
