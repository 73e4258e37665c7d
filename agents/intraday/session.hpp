// The continuous trade for one round in one replication, from the opening of the book to its gate.
#pragma once

#include "agents/party/party.hpp"
#include "engine/calendar/calendar.hpp"
#include "markets/wholesale/limit_order_book.hpp"

namespace brpsim {

struct SessionRules {
  std::size_t forecasts = 1;  // steps in which they improve
  double open_seconds = 0;
  double gate_seconds = 0;  // before delivery
  double margin = 0;        // that a quote asks beyond its own price
};

// Each forecast has its stretch of the session. Plants renew their quotes when it starts. In its first half, each BRP
// posts what it lacks at the mid price, where BRPs meet each other. In the second half it cancels what is left, and
// takes from the quotes whatever later forecasts are unlikely to undo.
class Session {
 public:
  struct Step {
    double wanted_mw = 0;  // the purchase that the BRP expects to want in the end
    double doubt_mw = 0;   // by how much that may still change
    double arrival = 0;    // from 0 to 1, within each half of the stretch
  };
  // The net result of one party's trades.
  struct Account {
    double bought_mw = 0;
    double paid_per_hour = 0;
    double marginal_price = 0;
  };
  struct Figures {
    double index = 0;  // the mean price by volume, of all trades, of those in the last three hours, and in the last one
    double id3 = 0;
    double id1 = 0;
    double volume_mw = 0;
    double spread = 0;  // the means over the stretches
    double depth_mw = 0;
  };
  using LateOrders = std::function<void(double mid_price)>;

  explicit Session(const SessionRules& rules) : rules_(rules) {}

  // `steps` are by BRP and then by forecast. `late_orders` may add to `offers` just before the gate.
  void trade(double opening_price, std::vector<BookOffer>& offers, std::span<const Step> steps,
             const LateOrders& late_orders);

  [[nodiscard]] Account of_brp(std::size_t brp) const { return account_of(traders_[brp]); }
  [[nodiscard]] Account of_offer(std::size_t offer) const { return account_of(traders_[brps_ + offer]); }
  [[nodiscard]] const Figures& figures() const { return figures_; }

 private:
  using Book = LimitOrderBook;
  struct Trader {
    std::int64_t bought = 0;  // in lots
    double paid = 0;          // in lots times ticks
    std::int64_t last_price = 0;
    std::array<Book::Id, 2> resting{Book::no_order, Book::no_order};
    bool has_traded = true;  // since it last quoted
  };
  struct Turnover {
    double lots = 0;
    double value = 0;
  };

  static Account account_of(const Trader& trader);
  Book::Id submit(const Book::Order& order, Calendar::Time now);
  void schedule_stretch(Calendar::Time start, Calendar::Time length);
  void renew_quotes(Calendar::Time now);
  void read_mid_price();
  void post(std::uint32_t brp, Calendar::Time now);
  void take(std::uint32_t brp, Calendar::Time now);
  void sum_up();

  const SessionRules& rules_;
  Calendar calendar_;  // in milliseconds, running on from session to session
  Calendar::Time delivery_ = 0;
  Book book_;
  std::vector<Book::Trade> trades_;
  std::vector<Trader> traders_;  // the BRPs, and then the offers
  std::size_t brps_ = 0;
  std::span<const BookOffer> quotes_;
  std::span<const Step> steps_;
  std::size_t forecast_ = 0;
  std::int64_t mid_price_ = 0;
  double two_sided_stretches_ = 0;
  std::array<Turnover, 3> turnover_;  // as in Figures
  Figures figures_;
};

}  // namespace brpsim
