#pragma once

#include <array>

#include "agents/wholesale/bidders.hpp"
#include "markets/wholesale/auction.hpp"

namespace brpsim {

// A generator sells day-ahead and may hold upward reserve. A provider only sells balancing energy. Either bids its
// cost, moved against the buyer by the mark-up that it chooses.
struct SupplierSettings {
  BidderSettings bidder;
  bool is_generator = false;
  std::size_t node = 0;
  double day_ahead_mw = 0;
  double balancing_mw[2] = {};  // up and down
  double cost[2] = {};          // of one more MWh, and what one less saves; a provider's are in the ladder's terms
  double capacity_cost = 0;     // of standing by, per MW and hour
};

// All generators and providers through the markets of a round. Calls for a lane come in the order they are declared.
class Suppliers {
 public:
  struct Totals {
    double reserve_payment = 0;
    double balancing_payment = 0;
    double production_cost = 0;
  };

  Suppliers(const Batch& batch, const std::vector<SupplierSettings>& settings, double hours);

  void choose(const Situation& situation);
  // Each asks what standing by costs it, which for a generator includes the day-ahead profit that it expects to forgo.
  void sell_reserves(std::size_t lane, const std::array<double, 2>& wanted_mw);
  // One offer per party, in order, for the capacity that is not held in reserve.
  void offer_day_ahead(std::size_t lane, const AuctionRules& rules, std::vector<Order>& offers) const;
  // Returns what they are paid.
  double settle_day_ahead(std::size_t lane, std::span<const Order> offers, const Clearing& clearing, bool as_bid);
  void bear_cost(std::size_t party, std::size_t lane, double money);
  // `offset` is what the ladder adds to its prices.
  void bid_balancing(std::size_t lane, double offset, Bids& bids) const;
  void settle_balancing(const Period& period, Remuneration remuneration);
  void learn(std::int64_t round);

  [[nodiscard]] const std::vector<Bidders>& groups() const { return groups_; }
  [[nodiscard]] const Totals& totals(std::size_t lane) const { return lanes_[lane].totals; }

  void exchange(const StateExchange& state);

 private:
  struct Party {
    std::size_t group, member;
  };
  // A price at which energy was traded in this round, for judging other mark-ups.
  struct Sale {
    double price;
    double hours;
    bool as_bid;
  };
  struct Lane {
    std::vector<std::array<double, 2>> held_mw;  // by party
    std::vector<double> day_ahead_price;         // by party
    std::vector<double> mean_margin;             // by party: what a MWh earns day-ahead, as a running mean
    double auctions = 0;
    bool day_ahead_as_bid = false;
    double offset = 0;
    std::vector<Sale> activations[2];
    Totals totals;
  };

  [[nodiscard]] std::size_t cell_of(const Party& party, std::size_t lane) const {
    return groups_[party.group].cells().at(party.member, lane);
  }
  [[nodiscard]] double cost_of(std::size_t group, std::size_t side, double offset) const;
  [[nodiscard]] double ladder_price(const Party& party, std::size_t lane, std::size_t side, double offset) const;
  [[nodiscard]] double profit_if(std::size_t party, std::size_t lane, double markup) const;

  const std::vector<SupplierSettings>& settings_;
  double hours_;
  std::vector<Bidders> groups_;
  std::vector<Party> parties_;
  std::vector<Lane> lanes_;
  std::vector<Order> offers_;
  Clearing clearing_;
};

}  // namespace brpsim
