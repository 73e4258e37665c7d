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
  bool is_committed = false;
  bool trades_intraday = true;
  double redispatch_markup = 0;
  bool earns_price_at_node = false;  // in redispatch, and not its own bid
};

// All generators and providers, through the reserve auction, the day-ahead auction and the ladder.
class Suppliers final : public Party {
 public:
  struct Plant {
    const SupplierSettings& settings;
    double output_mw;
    double most_mw;  // less its reserve
  };
  using PriceAtNode = std::function<double(std::size_t lane, std::size_t node, Direction, double marginal_price)>;

  Suppliers(Zone& zone, const std::vector<SupplierSettings>& settings, bool has_book);

  void open_round() override;
  // One offer for each member, in order.
  void place_orders(AuctionBook& book) override;
  void settle_orders(const AuctionBook& book) override;
  void offer_balancing(std::size_t lane, Bids& bids) override;
  void quote_flexibility(std::size_t lane, std::vector<BookOffer>& offers) override;
  void settle_book_offer(std::size_t lane, const BookOffer& offer, double mw, double revenue) override;
  void settle() override;
  void learn() override;
  void exchange(const StateExchange& state) override;

  // A cost of production beside that of each MWh, such as a start.
  void bear_cost(std::size_t member, std::size_t lane, double money);

  // These are for the markets on a network, after the day-ahead auction.
  [[nodiscard]] std::size_t size() const { return members_.size(); }
  [[nodiscard]] Plant plant(std::size_t member, std::size_t lane) const;
  [[nodiscard]] double day_ahead_sale_mw(std::size_t member, std::size_t lane) const {
    return lanes_[lane].sold_mw[member];
  }
  // At its full price, and not as an offset.
  [[nodiscard]] Bid ladder_bid(std::size_t member, std::size_t lane, Direction direction) const;
  void withhold(std::size_t member, std::size_t lane, Direction direction, double mw);
  // The price is NaN in a round without redispatch.
  void redispatch(std::size_t member, std::size_t lane, double mw, double payment, double price_at_node);
  void expect_network_payments();
  void pay_by_node(PriceAtNode price);

 private:
  enum Source : std::size_t { reserves, day_ahead, balancing, intraday, network };
  struct Group {
    Group(Zone& zone, const SupplierSettings& given, std::size_t first);

    const SupplierSettings& settings;
    Bidders bidders;
    std::size_t first_member;
    std::vector<double> sorted_options;
    // How many members chose each option, by lane and then option. A last column counts those that chose none.
    std::vector<std::uint32_t> counts;
    std::array<ByLane<double>, 5> revenue;  // by source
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
    std::vector<std::array<double, 2>> held_mw;                // by member
    std::vector<std::array<double, 2>> withheld_mw;            // of that, from the ladder
    std::vector<double> sold_mw, output_mw, redispatch_price;  // by member
    std::vector<double> day_ahead_price;                       // by member
    std::vector<double> mean_margin;  // by member: what a MWh earns day-ahead, as a running mean
    double auctions = 0;
    bool day_ahead_as_bid = false;
    double offset = 0;
    std::vector<Sale> activations[2];

    [[nodiscard]] double offered_mw(std::size_t member, std::size_t side) const {
      return held_mw[member][side] - withheld_mw[member][side];
    }
  };

  static void count_choices(Group& group);
  [[nodiscard]] bool all_offer_alike(const Group& group, std::size_t lane, std::size_t side) const;
  // The members whose bids are no further out than this price.
  std::span<const std::size_t> members_within(double price, const Period& period, std::size_t side);
  void book_sale(const Member& member, std::size_t lane, Source source, double revenue, double cost);
  void settle_reserves(const AuctionBook& book);
  void settle_day_ahead(const AuctionBook& book);
  // Adds what they are paid to `paid`.
  void settle_balancing(const Period& period, double& paid);
  [[nodiscard]] double profit_if(std::size_t member, std::size_t lane, double markup) const;
  [[nodiscard]] double redispatch_profit_if(std::size_t member, std::size_t lane, bool is_scheduled) const;
  [[nodiscard]] double ladder_offset(std::size_t lane) const {
    return zone_.balancing.rules().relative_to_day_ahead ? zone_.day_ahead_price[lane] : 0;
  }
  static double cost_of(const SupplierSettings& group, std::size_t side, double offset);
  static double ladder_price(const SupplierSettings& group, double markup, std::size_t side, double offset);
  static double ladder_price(const Member& member, std::size_t lane, std::size_t side, double offset) {
    return ladder_price(member.group->settings, member.markup(lane), side, offset);
  }

  Zone& zone_;
  std::deque<Group> groups_;
  std::vector<Member> members_;
  std::vector<Lane> lanes_;
  std::vector<std::size_t> activated_;
  std::size_t first_offer_ = 0;
  bool sells_reserve_ = false;
  bool has_withheld_ = false;
  PriceAtNode price_at_node_;
  ByLane<double> real_time_rent_;
  ByLane<double> production_cost_ = zone_.total("production_cost");
  ByLane<double> system_cost_ = zone_.total("system_cost");
  ByLane<double> provider_surplus_ = zone_.total("provider_surplus");
  ByLane<double> reserve_payment_ = zone_.total("reserve_payment");
  ByLane<double> standing_payment_ = zone_.total("standing_payment");
  ByLane<const double> provider_payment_ = zone_.metric("provider_payment");
};

}  // namespace brpsim
