#include "agents/wholesale/suppliers.hpp"

#include <algorithm>
#include <cmath>

#include "markets/balancing/providers.hpp"

namespace brpsim {

Suppliers::Group::Group(Zone& zone, const SupplierSettings& given, std::size_t first)
    : settings(given),
      bidders(zone, given.name),
      first_member(first),
      sorted_options(bidders.decision().settings().options),
      revenue{zone.running_payment({account::reserves, given.name, "reserve capacity"}),
              zone.running_payment({account::day_ahead, given.name, "day-ahead energy"}),
              zone.running_payment({account::balancing_energy, given.name, "activated energy"})},
      costs(zone.running_payment({given.name, account::outside, "production"})),
      mean_markup(zone.metric("markup:" + given.name)),
      mean_profit(zone.metric("profit:" + given.name)) {
  if (sorted_options.empty()) sorted_options = {0};
  std::ranges::sort(sorted_options);
}

Suppliers::Suppliers(Zone& zone, const std::vector<SupplierSettings>& settings, bool has_book)
    : zone_(zone), lanes_(zone.lanes) {
  zone.balancing_bidders.push_back(this);
  for (const SupplierSettings& given : settings) {
    Group& group = groups_.emplace_back(zone, given, members_.size());
    if (has_book) group.revenue[intraday] = zone.running_payment({account::intraday, given.name, "intraday energy"});
    for (std::size_t index = 0; index < group.bidders.cells().members; ++index) {
      members_.push_back({&group, index});
      for (Lane& lane : lanes_) {
        lane.held_mw.push_back({given.balancing_mw[0], given.balancing_mw[1]});
        lane.withheld_mw.emplace_back();
        for (std::vector<double>* figures : {&lane.sold_mw, &lane.output_mw, &lane.day_ahead_price, &lane.mean_margin})
          figures->push_back(0);
        lane.redispatch_price.push_back(NAN);
      }
    }
  }
}

void Suppliers::expect_network_payments() {
  for (Group& group : groups_) {
    if (group.revenue[network].empty())
      group.revenue[network] = zone_.running_payment({account::network, group.settings.name, "redispatch, less rent"});
  }
}

void Suppliers::pay_by_node(PriceAtNode price) {
  expect_network_payments();
  price_at_node_ = std::move(price);
  real_time_rent_ = zone_.total("real_time_rent");
}

void Suppliers::open_round() {
  for (Group& group : groups_) {
    group.bidders.choose();
    count_choices(group);
  }
  if (!std::exchange(has_withheld_, false)) return;
  for (Lane& lane : lanes_) std::ranges::fill(lane.withheld_mw, std::array<double, 2>());
}

// For reserve, each asks what standing by costs it. For a generator that includes the day-ahead profit that it expects
// to forgo. Day-ahead, it offers the capacity that it does not hold in reserve.
void Suppliers::place_orders(AuctionBook& book) {
  const Lane& now = lanes_[book.lane];
  first_offer_ = book.offers.size();
  for (std::size_t m = 0; m < members_.size(); ++m) {
    const SupplierSettings& group = members_[m].group->settings;
    if (book.product == AuctionBook::Product::day_ahead_energy) {
      const double price = group.cost[0] + members_[m].markup(book.lane);
      book.offers.push_back({.mw = std::max(group.day_ahead_mw - now.held_mw[m][0], 0.0),
                             .price = std::clamp(price, book.rules.price_floor, book.rules.price_cap),
                             .node = group.node});
    } else {
      book.offers.push_back({.mw = group.balancing_mw[static_cast<std::size_t>(book.product)],
                             .price = group.capacity_cost + (group.is_generator ? now.mean_margin[m] : 0)});
    }
  }
}

void Suppliers::settle_orders(const AuctionBook& book) {
  book.product == AuctionBook::Product::day_ahead_energy ? settle_day_ahead(book) : settle_reserves(book);
}

void Suppliers::book_sale(const Member& member, std::size_t lane, Source source, double revenue, double cost) {
  member.group->revenue[source][lane] += revenue;
  member.group->costs[lane] += cost;
  production_cost_[lane] += cost;
}

void Suppliers::settle_reserves(const AuctionBook& book) {
  sells_reserve_ = true;
  for (std::size_t m = 0; m < members_.size(); ++m) {
    const double mw = book.clearing.sold_mw[first_offer_ + m];
    lanes_[book.lane].held_mw[m][static_cast<std::size_t>(book.product)] = mw;
    if (mw == 0) continue;
    const Member& member = members_[m];
    const double payment = mw * zone_.hours * book.clearing.prices.front();
    const double cost = mw * zone_.hours * member.group->settings.capacity_cost;
    member.group->bidders.earn(member.cell(book.lane), payment - cost);
    book_sale(member, book.lane, reserves, payment, cost);
    reserve_payment_[book.lane] += payment;
  }
}

void Suppliers::settle_day_ahead(const AuctionBook& book) {
  Lane& now = lanes_[book.lane];
  now.day_ahead_as_bid = book.pays_as_bid;
  const double recency = std::max(0.01, 1 / ++now.auctions);
  for (std::size_t m = 0; m < members_.size(); ++m) {
    const Member& member = members_[m];
    now.output_mw[m] = now.sold_mw[m] = book.clearing.sold_mw[first_offer_ + m];
    const double mwh = now.sold_mw[m] * zone_.hours;
    const double price = book.sellers_price(first_offer_ + m);
    const double cost = member.group->settings.cost[0];
    member.group->bidders.earn(member.cell(book.lane), mwh * (price - cost));
    book_sale(member, book.lane, day_ahead, mwh * price, mwh * cost);
    now.day_ahead_price[m] = book.clearing.prices[member.group->settings.node];
    now.mean_margin[m] += recency * (std::max(now.day_ahead_price[m] - cost, 0.0) - now.mean_margin[m]);
  }
}

void Suppliers::bear_cost(std::size_t member, std::size_t lane, double money) {
  members_[member].group->bidders.earn(members_[member].cell(lane), -money);
  book_sale(members_[member], lane, day_ahead, 0, money);
}

// `offset` is what the ladder adds to its prices. A provider's costs are given in the ladder's terms.
double Suppliers::cost_of(const SupplierSettings& group, std::size_t side, double offset) {
  return group.cost[side] + (group.is_generator ? 0 : offset);
}

double Suppliers::ladder_price(const SupplierSettings& group, double markup, std::size_t side, double offset) {
  return group.cost[side] - (group.is_generator ? offset : 0) + outward(static_cast<Direction>(side)) * markup;
}

void Suppliers::count_choices(Group& group) {
  const std::span<const double> options = group.sorted_options;
  const Cells cells = group.bidders.cells();
  const double* const markups = group.bidders.decision().choices().data();
  const auto last = static_cast<double>(options.size() - 1);
  const double lowest = options.front(), per_markup = last / std::max(options.back() - lowest, 1e-9);
  group.counts.assign(cells.width * (options.size() + 1), 0);
  std::uint32_t* const counts = group.counts.data();
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const double markup = markups[cell];
    // Options are mostly evenly spaced, which saves the search.
    std::size_t option = static_cast<int>(std::min(last, std::max(0.0, (markup - lowest) * per_markup + 0.5)));
    if (options[option] != markup) option = std::ranges::find(options, markup) - options.begin();
    ++counts[cells.lane(cell) * (options.size() + 1) + option];
  }
}

bool Suppliers::all_offer_alike(const Group& group, std::size_t lane, std::size_t side) const {
  if (!sells_reserve_ && !has_withheld_) return true;
  for (std::size_t m = group.first_member + 1; m < group.first_member + group.bidders.cells().members; ++m) {
    if (lanes_[lane].offered_mw(m, side) != lanes_[lane].offered_mw(m - 1, side)) return false;
  }
  return true;
}

// Members of a group that chose the same option make the same bid, so there are far fewer bids to sort than members.
void Suppliers::offer_balancing(std::size_t lane, Bids& bids) {
  const double offset = ladder_offset(lane);
  const Lane& now = lanes_[lane];
  for (const Group& group : groups_) {
    const std::size_t options = group.sorted_options.size();
    const std::uint32_t* const counts = &group.counts[lane * (options + 1)];
    for (std::size_t side = 0; side < 2; ++side) {
      if (group.settings.balancing_mw[side] == 0) continue;
      std::vector<LikeBids>& like = bids.like[side];
      if (counts[options] > 0 || !all_offer_alike(group, lane, side)) {
        for (std::size_t m = group.first_member; m < group.first_member + group.bidders.cells().members; ++m)
          like.push_back({{now.offered_mw(m, side), ladder_price(members_[m], lane, side, offset)}, 1});
        continue;
      }
      const double mw = now.offered_mw(group.first_member, side);
      for (std::size_t option = 0; option < options; ++option)
        like.push_back(
            {{mw, ladder_price(group.settings, group.sorted_options[option], side, offset)}, counts[option]});
    }
  }
}

void Suppliers::settle() {
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    for (std::vector<Sale>& side : lanes_[lane].activations) side.clear();
    double paid = 0;
    for (const SettledPeriod& settled : zone_.balancing.settled()) settle_balancing(settled.periods[lane], paid);
    standing_payment_[lane] += provider_payment_[lane] - paid;
  }
  for (const Group& group : groups_) group.bidders.report_means(group.mean_markup, group.mean_profit);
}

// Whose bid is reached is as good as random, so this does not branch on it.
std::span<const std::size_t> Suppliers::members_within(double price, const Period& period, std::size_t side) {
  activated_.resize(members_.size());
  std::size_t* const listed = activated_.data();
  std::size_t count = 0;
  const double sign = outward(static_cast<Direction>(side));
  for (const Group& group : groups_) {
    if (group.settings.balancing_mw[side] == 0) continue;
    const Cells cells = group.bidders.cells();
    const double* const markups = group.bidders.decision().choices().data();
    for (std::size_t m = group.first_member, cell = period.lane; cell < cells.size(); ++m, cell += cells.width) {
      listed[count] = m;
      count += static_cast<std::size_t>(sign * ladder_price(group.settings, markups[cell], side, period.bid_offset) <=
                                        sign * price);
    }
  }
  return {listed, count};
}

void Suppliers::settle_balancing(const Period& period, double& paid) {
  Lane& now = lanes_[period.lane];
  now.offset = period.bid_offset;
  const bool as_bid = zone_.balancing.rules().remuneration == Remuneration::as_bid;
  for (std::size_t side = 0; side < 2; ++side) {
    const auto direction = static_cast<Direction>(side);
    const std::optional<double> furthest = furthest_price(period, direction);
    if (!furthest) continue;
    const double marginal = providers_price(period, direction);
    now.activations[side].push_back({.price = marginal, .hours = period.hours, .as_bid = as_bid});

    const double furthest_share = activated_share(period, direction, *furthest);
    for (const std::size_t m : members_within(*furthest, period, side)) {
      if (now.offered_mw(m, side) <= volume_tolerance_mw) continue;
      const Member& member = members_[m];
      const double bid = ladder_price(member, period.lane, side, period.bid_offset);
      const double share = period.steps() > 1 ? activated_share(period, direction, bid)
                           : bid == *furthest ? furthest_share
                                              : 1;
      const double mwh = outward(direction) * now.offered_mw(m, side) * period.hours * share;
      const double payment = mwh * (as_bid ? bid + period.bid_offset : marginal);
      const double cost = mwh * cost_of(member.group->settings, side, period.bid_offset);
      member.group->bidders.earn(member.cell(period.lane), payment - cost);
      book_sale(member, period.lane, balancing, payment, cost);
      paid += payment;
      // The operator counted this energy at its bid, which holds a mark-up.
      const double markup = mwh * (bid + period.bid_offset) - cost;
      system_cost_[period.lane] -= markup;
      provider_surplus_[period.lane] += markup;
      if (!price_at_node_ || as_bid) continue;
      // No activated bid gets less than it asked.
      const double at_node = price_at_node_(period.lane, member.group->settings.node, direction, marginal);
      const double rent = std::min(mwh * (marginal - at_node), mwh * (marginal - bid - period.bid_offset));
      member.group->bidders.earn(member.cell(period.lane), -rent);
      book_sale(member, period.lane, network, -rent, 0);
      real_time_rent_[period.lane] += rent;
      provider_surplus_[period.lane] -= rent;
    }
  }
}

// A price taker expects to sell all that it offers at up to the price that came about, and nothing above it.
double Suppliers::profit_if(std::size_t member, std::size_t lane, double markup) const {
  const Lane& now = lanes_[lane];
  const SupplierSettings& group = members_[member].group->settings;
  const auto profit = [&](double mw, double room, const Sale& sale) {
    return markup <= room + 1e-9 ? mw * sale.hours * (sale.as_bid ? markup : room) : 0;
  };
  double total = profit(std::max(group.day_ahead_mw - now.held_mw[member][0], 0.0),
                        now.day_ahead_price[member] - group.cost[0], {0, zone_.hours, now.day_ahead_as_bid});
  for (std::size_t side = 0; side < 2; ++side) {
    for (const Sale& sale : now.activations[side])
      total += profit(now.offered_mw(member, side),
                      outward(static_cast<Direction>(side)) * (sale.price - cost_of(group, side, now.offset)), sale);
  }
  if (std::isnan(now.redispatch_price[member])) return total;
  return total + redispatch_profit_if(member, lane, markup <= now.day_ahead_price[member] - group.cost[0] + 1e-9);
}

// A scheduled plant is turned down where its node's price is below its bid, and an idle one up where it is above.
double Suppliers::redispatch_profit_if(std::size_t member, std::size_t lane, bool is_scheduled) const {
  const auto& [group, output_mw, most_mw] = plant(member, lane);
  const double room = (is_scheduled ? 1 : -1) * (group.cost[0] - lanes_[lane].redispatch_price[member]);
  if (room <= group.redispatch_markup) return 0;
  return most_mw * zone_.hours * (group.earns_price_at_node ? room : group.redispatch_markup);
}

void Suppliers::learn() {
  std::size_t first = 0;
  for (Group& group : groups_) {
    const SupplierSettings& size = group.settings;
    const Cells cells = group.bidders.cells();
    const double capacity_mw = size.is_generator ? size.day_ahead_mw : size.balancing_mw[0] + size.balancing_mw[1];
    group.bidders.learn(capacity_mw * zone_.hours, [&](std::size_t cell, double markup) {
      return profit_if(first + cell / cells.width, cells.lane(cell), markup);
    });
    first += cells.members;
  }
}

void Suppliers::exchange(const StateExchange& state) {
  state.array("wholesale/suppliers/mean_margin", lanes_[state.lane()].mean_margin);
  state.value("wholesale/suppliers/auctions", lanes_[state.lane()].auctions);
}

}  // namespace brpsim
