// The two kinds of thing that a zone is made of. Each works on all lanes of a batch at once, and overrides only the
// calls that it needs. scenarios/src/simulation/round.cpp makes those calls, in the order in which they stand here.
#pragma once

#include "agents/party/signals.hpp"
#include "markets/balancing/ladder.hpp"
#include "markets/wholesale/auction.hpp"

namespace brpsim {

// One lane's orders in an auction, and then its result.
struct AuctionBook {
  enum class Product { upward_reserve, downward_reserve, day_ahead_energy };

  Product product = Product::day_ahead_energy;
  AuctionRules rules = {};
  bool pays_as_bid = false;
  std::size_t lane = 0;
  std::vector<Order> offers = {};
  std::vector<Order> bids = {};
  Clearing clearing = {};
  double mean_payment = 0;  // what sellers get for each MW, on average. Buyers pay it under pay-as-bid.

  [[nodiscard]] double sellers_price(std::size_t offer) const {
    return pays_as_bid ? offers[offer].price : clearing.prices[offers[offer].node];
  }
  // For a period of this length.
  [[nodiscard]] double paid_for(std::size_t bid, double hours) const {
    if (clearing.bought_mw[bid] == 0) return 0;
    return clearing.bought_mw[bid] * (pays_as_bid ? mean_payment : hours * clearing.prices[bids[bid].node]);
  }
};

class Party;

// What a party would trade in the intraday book. An upward offer sells, and a downward one buys.
struct BookOffer {
  Direction direction = Direction::up;
  double mw = 0;
  double price = 0;
  double cost = 0;            // of a MWh more, or what a MWh less saves
  bool is_in_ladder = false;  // what it trades then leaves the ladder
  Party* owner = nullptr;     // null for a plant that is no party
  std::size_t source = 0;     // tells its owner which offer it is
};

// A group of like parties, with an account in the ledger under its name.
class Party {
 public:
  virtual ~Party() = default;

  // Before any market clears, knowing the last round's prices.
  virtual void open_round() {}
  // An auction calls these for one lane at a time.
  virtual void place_orders(AuctionBook& /*book*/) {}
  virtual void settle_orders(const AuctionBook& /*book*/) {}
  // Adds to a lane's ladder. Only for those in Zone::balancing_bidders.
  virtual void offer_balancing(std::size_t /*lane*/, Bids& /*bids*/) {}
  // Knowing the day-ahead price and the ladder.
  virtual void close_gate() {}
  // An intraday book calls these for one lane at a time: when it opens, just before its gate, and for what traded.
  virtual void quote_flexibility(std::size_t /*lane*/, std::vector<BookOffer>& /*offers*/) {}
  virtual void place_late_orders(std::size_t /*lane*/, double /*mid_price*/, std::vector<BookOffer>& /*offers*/) {}
  virtual void settle_book_offer(std::size_t /*lane*/, const BookOffer& /*offer*/, double /*mw*/, double /*revenue*/) {}
  // Adds its imbalance to the system's.
  virtual void deliver() {}
  // These three are only for those in Zone::real_time_parties. The first adds to the reactions in a step.
  virtual void react(std::size_t /*step*/) {}
  virtual void list_undelivered(std::size_t /*lane*/, Bids& /*bids*/) const {}
  virtual void answer_activation(std::size_t /*step*/, std::size_t /*lane*/, double /*activated_for_mw*/) {}
  // Once the imbalance prices are set: posts its payments, and sets its metrics.
  virtual void settle() {}
  // The same for what depends on the operator's refund.
  virtual void report() {}
  virtual void learn() {}

  // Saves or restores all that it remembers from round to round, but for its decision's learner.
  virtual void exchange(const StateExchange& /*state*/) {}
};

// Clears in one stage of every round: it takes orders, posts payments and publishes signals. A given price is the
// simplest market.
class Market {
 public:
  explicit Market(Stage cleared_in) : stage(cleared_in) {}
  virtual ~Market() = default;

  virtual void clear() = 0;
  virtual void exchange(const StateExchange& /*state*/) {}

  const Stage stage;
};

}  // namespace brpsim
