#pragma once

#include <array>

#include "agents/party/bidders.hpp"

namespace brpsim {

// A generator sells day-ahead and may hold upward reserve. A provider only sells balancing energy. Either bids its
// cost, moved against the buyer by the mark-up that it chooses.
struct SupplierSettings {
  std::string name;
  bool is_generator = false;
  std::size_t node = 0;
  double day_ahead_mw = 0;
  double balancing_mw[2] = {};  // up and down
  double cost[2] = {};          // of one more MWh, and what one less saves; a provider's are in the ladder's terms
  double capacity_cost = 0;     // of standing by, per MW and hour
};

// All generators and providers, through the reserve auction, the day-ahead auction and the ladder.
class Suppliers final : public Party {
 public:
  Suppliers(Zone& zone, const std::vector<SupplierSettings>& settings);

  void open_round() override;
  // One offer for each member, in order.
  void place_orders(AuctionBook& book) override;
  void settle_orders(const AuctionBook& book) override;
  void offer_balancing(std::size_t lane, Bids& bids) override;
  void settle() override;
  void learn() override;
  void exchange(const StateExchange& state) override;

  // A cost of production beside that of each MWh, such as a start.
  void bear_cost(std::size_t member, std::size_t lane, double money);

 private:
  enum Source : std::size_t { reserves, day_ahead, balancing };
  struct Group {
    Group(Zone& zone, const SupplierSettings& given);

    const SupplierSettings& settings;
    Bidders bidders;
    std::array<ByLane<double>, 3> revenue;  // by source
    ByLane<double> costs;
    ByLane<double> mean_markup;
    ByLane<double> mean_profit;
  };
  struct Member {
    Group* group;
    std::size_t index;

    [[nodiscard]] std::size_t cell(std::size_t lane) const { return group->bidders.cells().at(index, lane); }
    [[nodiscard]] double markup(std::size_t lane) const { return group->bidders.choice(cell(lane)); }
  };
  // A price at which energy was traded in this round, for judging other mark-ups.
  struct Sale {
    double price;
    double hours;
    bool as_bid;
  };
  struct Lane {
    std::vector<std::array<double, 2>> held_mw;  // by member
    std::vector<double> day_ahead_price;         // by member
    std::vector<double> mean_margin;             // by member: what a MWh earns day-ahead, as a running mean
    double auctions = 0;
    bool day_ahead_as_bid = false;
    double offset = 0;
    std::vector<Sale> activations[2];
  };

  void book_sale(const Member& member, std::size_t lane, Source source, double revenue, double cost);
  void settle_reserves(const AuctionBook& book);
  void settle_day_ahead(const AuctionBook& book);
  // Adds what they are paid to `paid`.
  void settle_balancing(const Period& period, double& paid);
  [[nodiscard]] double profit_if(std::size_t member, std::size_t lane, double markup) const;
  static double cost_of(const SupplierSettings& group, std::size_t side, double offset);
  static double ladder_price(const Member& member, std::size_t lane, std::size_t side, double offset);

  Zone& zone_;
  std::deque<Group> groups_;
  std::vector<Member> members_;
  std::vector<Lane> lanes_;
  std::size_t first_offer_ = 0;
  ByLane<double> production_cost_ = zone_.total("production_cost");
  ByLane<double> system_cost_ = zone_.total("system_cost");
  ByLane<double> provider_surplus_ = zone_.total("provider_surplus");
  ByLane<double> reserve_payment_ = zone_.total("reserve_payment");
  ByLane<double> standing_payment_ = zone_.total("standing_payment");
  ByLane<const double> provider_payment_ = zone_.metric("provider_payment");
};

}  // namespace brpsim
