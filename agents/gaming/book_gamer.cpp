#include "agents/gaming/book_gamer.hpp"

namespace brpsim {
namespace {

// Whatever it trades in the book is left as imbalance, on top of what it holds anyway.
class BookGamer : public Strategy {
 public:
  BookGamer(const StrategySetup& setup, double held_mw) : Strategy(setup, setup.number("mw")), held_mw_(held_mw) {}

  void settle_book_offer(std::size_t lane, const BookOffer& offer, double mw, double revenue) override {
    const double bought_mw = -outward(offer.direction) * mw;
    const double value = zone_.day_ahead_price[lane] * bought_mw * zone_.hours;
    path_.hold_all_round(offer.source, path_.at(0, offer.source) + bought_mw);
    trading_gains_[offer.source] += revenue + value;
    sales_[lane] += revenue;
    // Those who sold it this energy have counted what it costs beyond its day-ahead value.
    energy_bought_[lane] += value;
  }

 protected:
  void order(std::size_t cell, Direction direction, double mw, double price, std::vector<BookOffer>& offers) {
    offers.push_back({.direction = direction, .mw = choice(cell) * mw, .price = price, .owner = this, .source = cell});
  }

 private:
  void plan() override {
    std::ranges::fill(trading_gains_, 0);
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) path_.hold_all_round(cell, held_mw_);
  }

  [[nodiscard]] Earnings earnings(std::size_t cell) const override {
    return {.income = trading_gains_[cell], .outlay = day_ahead_price(cell) * held_mw_ * zone_.hours};
  }

  double held_mw_;
  std::vector<double> trading_gains_ = std::vector<double>(cells_.size());
  ByLane<double> sales_ = zone_.running_payment({account::intraday, name(), "intraday energy"});
  ByLane<double> energy_bought_ = zone_.total("system_cost");
};

class IndexPush final : public BookGamer {
 public:
  explicit IndexPush(const StrategySetup& setup)
      : BookGamer(setup, setup.number("mw") * (setup.keys["side"].text == "long" ? 1 : -1)) {}

  void place_late_orders(std::size_t lane, double mid_price, std::vector<BookOffer>& offers) override {
    for (std::size_t member = 0; member < cells_.members; ++member)
      order(cells_.at(member, lane), direction_, push_mw_, mid_price - outward(direction_) * reach_, offers);
  }

 private:
  Direction direction_ = keys_["side"].text == "long" ? Direction::down : Direction::up;
  double push_mw_ = keys_["push_share"].number * keys_["mw"].number;
  double reach_ = keys_["reach"].number;
};

// It learns, by a running regression, which imbalance prices follow the book's last mid price.
class LateTrade final : public BookGamer {
 public:
  explicit LateTrade(const StrategySetup& setup) : BookGamer(setup, 0) {}

  void place_late_orders(std::size_t lane, double mid_price, std::vector<BookOffer>& offers) override {
    constexpr double rounds_to_learn = 30;
    const double day_ahead = zone_.day_ahead_price[lane];
    premiums_[lane] = mid_price - day_ahead;
    const Means& means = means_[lane];
    const double variance = means[squared] - means[premium] * means[premium];
    const auto expected = [&](Mean spread, Mean product) {
      const double slope = variance > 1e-6 ? (means[product] - means[spread] * means[premium]) / variance : 0;
      return day_ahead + means[spread] + slope * (premiums_[lane] - means[premium]);
    };
    for (std::size_t member = 0; member < cells_.members && means[rounds] >= rounds_to_learn; ++member) {
      const std::size_t cell = cells_.at(member, lane);
      order(cell, Direction::up, capacity_mw(), expected(when_short, short_product) + margin_, offers);
      order(cell, Direction::down, capacity_mw(), expected(when_long, long_product) - margin_, offers);
    }
  }

  void report() override {
    const Tariff& tariff = zone_.balancing.tariff();
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
      Means& means = means_[lane];
      const double x = premiums_[lane];
      const double short_spread = -tariff.when_short[lane] / zone_.hours;
      const double long_spread = -tariff.when_long[lane] / zone_.hours;
      const Means seen{0, x, x * x, short_spread, x * short_spread, long_spread, x * long_spread};
      const double weight = std::max(1 / ++means[rounds], 0.001);
      for (std::size_t mean = premium; mean < means.size(); ++mean) means[mean] += weight * (seen[mean] - means[mean]);
    }
  }

 private:
  enum Mean : std::size_t { rounds, premium, squared, when_short, short_product, when_long, long_product };
  using Means = std::array<double, 7>;

  void exchange_own(const StateExchange& state) override { state.array("means", means_[state.lane()]); }

  double margin_ = keys_["margin"].number;
  std::vector<Means> means_ = std::vector<Means>(zone_.lanes);
  std::vector<double> premiums_ = std::vector<double>(zone_.lanes);
};

}  // namespace

StrategyType index_push_strategy() {
  using namespace spec;
  return {record("index_push", "Parties that hold an imbalance, and trade in the book to move the index in its favour",
                 {number("mw", "The imbalance that each holds").in("MW").above(0),
                  choice("side", "A long party buys, and a short one sells", {"long", "short"}).or_default("long"),
                  number("push_share", "The volume of that trade, over the imbalance").above(0).or_default(0.25),
                  number("reach", "How far from the mid price it trades").in("money/MWh").above(0).or_default(200),
                  intensity_key("The share of that volume which they trade")}),
          [](const StrategySetup& setup) { return std::make_unique<IndexPush>(setup); }};
}

StrategyType late_trade_strategy() {
  using namespace spec;
  return {
      record("late_trade",
             "Parties that sell what they lack or buy what they cannot use, when the book beats the imbalance price",
             {number("mw", "The most that each trades").in("MW").above(0),
              number("margin", "The least gain that it expects").in("money/MWh").at_least(0).or_default(1),
              intensity_key("The share of that volume which they trade")}),
      [](const StrategySetup& setup) { return std::make_unique<LateTrade>(setup); }};
}

}  // namespace brpsim
