#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "scenarios/src/auction/statements.hpp"

namespace brpsim {
namespace {

constexpr double negligible_mw = 1e-6;

// Takes reserve out of a party's dearest capacity, which is the least likely to be missed.
void withhold(const AuctionMarket& market, std::size_t party, double mw, ClearedBook& book,
              std::vector<ThermalUnit>& units) {
  std::vector<std::pair<double, double*>> capacity;
  for (std::size_t o = 0; o < book.offers.orders.size(); ++o)
    if (book.offers.parties[o] == party) capacity.emplace_back(book.offers.orders[o].price, &book.offers.orders[o].mw);
  for (std::size_t u = 0; u < units.size(); ++u)
    if (market.unit_owners[u] == party) capacity.emplace_back(units[u].price, &units[u].max_mw[book.period]);
  if (capacity.empty()) return;  // a battery or a load, which sells no energy here
  std::stable_sort(capacity.begin(), capacity.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
  for (const auto& block : capacity) {
    const double taken = std::min(mw, *block.second);
    *block.second -= taken;
    mw -= taken;
  }
  if (mw <= negligible_mw) return;
  throw InputError(market.reserve_where,
                   fmt::format("in period {}, '{}' wins {:g} MW more reserve than it has capacity", book.period + 1,
                               market.parties[party], mw),
                   "lower its reserve offers, or list all its capacity under 'offers' or 'units'");
}

class AuctionRun {
 public:
  explicit AuctionRun(const AuctionMarket& market) : market_(market), units_(market.units) {
    result_.periods.resize(market.periods);
    result_.parties.resize(market.parties.size());
    result_.meters.resize(market.meters.size());
  }

  AuctionResult run() && {
    if (!market_.blocks.empty()) {
      clear_blocks();
    } else if (units_.empty()) {
      clear_each_period();
    } else {
      clear_with_commitment();
    }
    settle_real_time(market_, result_);
    recover_operator_costs(market_, result_);
    return std::move(result_);
  }

 private:
  ClearedBook open_book(std::size_t period) {
    ClearedBook book;
    book.period = period;
    market_.offers.append_period(period, book.offers);
    market_.bids.append_period(period, book.bids);
    book.first_load = book.bids.orders.size();
    market_.loads.append_period(period, book.bids);
    if (!market_.reserve_mw.empty()) buy_reserve(book);
    return book;
  }

  void buy_reserve(ClearedBook& book) {
    OwnedOrders offers;
    market_.reserve_offers.append_period(book.period, offers);
    const Order need{in_period(market_.reserve_mw, book.period), market_.rules.price_cap};
    Clearing clearing;
    clear_auction(offers.orders, {&need, 1}, market_.rules, clearing);
    if (need.mw - clearing.traded_mw > negligible_mw && !std::exchange(warned_of_reserve_, true)) {
      result_.warnings.push_back(
          fmt::format("reserve offers fall {:g} MW short, first in period {}, where reserve is paid the price cap",
                      need.mw - clearing.traded_mw, book.period + 1));
    }
    TradingPeriod& period = result_.periods[book.period];
    period.reserve_price = clearing.prices[0];
    period.reserve_mw.resize(market_.parties.size());
    for (std::size_t o = 0; o < offers.orders.size(); ++o) {
      const double price = market_.pay_as_bid ? offers.orders[o].price : period.reserve_price;
      const double payment = clearing.sold_mw[o] * market_.hours * price;
      period.reserve_mw[offers.parties[o]] += clearing.sold_mw[o];
      result_.parties[offers.parties[o]].reserve += payment;
      result_.system_operator.reserve -= payment;
    }
    for (std::size_t p = 0; p < market_.parties.size(); ++p)
      if (period.reserve_mw[p] > 0) withhold(market_, p, period.reserve_mw[p], book, units_);
  }

  void close_book(ClearedBook book) {
    settle_day_ahead(market_, book, result_);
    for (std::size_t b = book.first_load; b < book.bids.orders.size(); ++b) {
      const Order& load = book.bids.orders[b];
      if (load.mw - book.clearing.bought_mw[b] <= negligible_mw || shed_nodes_[load.node]) continue;
      shed_nodes_[load.node] = true;
      result_.warnings.push_back(
          fmt::format("load at node '{}' is not served in full, first in period {}; add offers or line capacity",
                      market_.network.nodes[load.node], book.period + 1));
    }
    if (book.period == 0 || book.clearing.traded_mw > result_.peak.clearing.traded_mw) result_.peak = std::move(book);
  }

  void clear_each_period() {
    NetworkAuction auction(market_.network, market_.rules);
    for (std::size_t t = 0; t < market_.periods; ++t) {
      ClearedBook book = open_book(t);
      auction.clear(book.offers.orders, book.bids.orders, book.clearing);
      close_book(std::move(book));
    }
  }

  std::vector<PeriodOrders> open_all(std::vector<ClearedBook>& books) {
    std::vector<PeriodOrders> orders;
    for (std::size_t t = 0; t < market_.periods; ++t) {
      books.push_back(open_book(t));
      orders.push_back({books[t].offers.orders, books[t].bids.orders});
    }
    return orders;
  }

  void clear_blocks() {
    std::vector<ClearedBook> books;
    BlockClearing cleared =
        clear_with_blocks(market_.network, market_.blocks, open_all(books), market_.rules, market_.time_limit_seconds);
    result_.blocks = std::move(cleared.blocks);
    if (cleared.unproven_welfare > 0) {
      result_.warnings.push_back(fmt::format(
          "the search among the blocks was cut short: no block is accepted at a loss, but another choice of them might "
          "add up to {:.2f} of welfare",
          cleared.unproven_welfare * market_.hours));
    }
    for (ClearedBook& book : books) {
      book.clearing = std::move(cleared.periods[book.period]);
      for (std::size_t b = 0; b < market_.blocks.size(); ++b) add_accepted(b, book);
      close_book(std::move(book));
    }
  }

  // From here on, the accepted part of a block is an order like any other.
  void add_accepted(std::size_t index, ClearedBook& book) const {
    const Block& block = market_.blocks[index];
    const double mw = result_.blocks[index].ratio * block.mw[book.period];
    if (mw == 0) return;
    OwnedOrders& side = block.sells ? book.offers : book.bids;
    std::vector<double>& accepted_mw = block.sells ? book.clearing.sold_mw : book.clearing.bought_mw;
    const auto place = static_cast<std::ptrdiff_t>(block.sells ? side.orders.size() : book.first_load++);
    side.orders.insert(side.orders.begin() + place, {mw, block.price, block.node});
    side.parties.insert(side.parties.begin() + place, market_.block_owners[index]);
    accepted_mw.insert(accepted_mw.begin() + place, mw);
    book.clearing.traded_mw += block.sells ? 0 : mw;
  }

  void clear_with_commitment() {
    std::vector<ClearedBook> books;
    const std::vector<PeriodOrders> orders = open_all(books);
    Commitment commitment =
        commit_units(market_.network, units_, orders, market_.rules, market_.hours, market_.time_limit_seconds);
    result_.units = std::move(commitment.units);
    for (std::size_t t = 0; t < market_.periods; ++t) {
      ClearedBook& book = books[t];
      book.clearing = std::move(commitment.periods[t]);
      // From here on, a committed unit is an offer like any other.
      for (std::size_t u = 0; u < units_.size(); ++u) {
        book.offers.orders.push_back({units_[u].max_mw[t] * result_.units[u].on[t], units_[u].price, units_[u].node});
        book.offers.parties.push_back(market_.unit_owners[u]);
        book.clearing.sold_mw.push_back(result_.units[u].output_mw[t]);
      }
      close_book(std::move(book));
    }
  }

  const AuctionMarket& market_;
  std::vector<ThermalUnit> units_;  // less the reserve they hold
  AuctionResult result_;
  std::vector<bool> shed_nodes_ = std::vector<bool>(market_.network.nodes.size());
  bool warned_of_reserve_ = false;
};

}  // namespace

AuctionResult run_auction(const AuctionMarket& market) { return AuctionRun(market).run(); }

}  // namespace brpsim
