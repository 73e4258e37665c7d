#pragma once

#include <cmath>

#include "agents/assets/battery.hpp"
#include "agents/party/zone.hpp"

namespace brpsim {

struct StorageSettings {
  std::string name;
  std::size_t node = 0;
  double mw = 0;
  double mwh = 0;
  double efficiency = 1;  // of a round trip
  double margin = 0;
  double recency = 0;
  bool trades_intraday = false;
};

// A store in the day-ahead auction. It values its energy at the running mean price, buys below that and sells above
// it, far enough apart to pay for its losses. It starts empty.
class Storage final : public Party {
 public:
  Storage(Zone& zone, const StorageSettings& settings) : zone_(zone), settings_(settings) {}

  void place_orders(AuctionBook& book) override {
    if (book.product != AuctionBook::Product::day_ahead_energy) return;
    const Lane& now = lanes_[book.lane];
    const auto order = [&](double mw, double price) {
      return Order{mw, std::clamp(price, book.rules.price_floor, book.rules.price_cap), settings_.node};
    };
    offer_ = book.offers.size();
    bid_ = book.bids.size();
    book.offers.push_back(order(battery_.most_output_mw(now.charge_mwh, zone_.hours), selling_price(now)));
    book.bids.push_back(
        order(now.prices_seen > 0 ? battery_.most_intake_mw(now.charge_mwh, zone_.hours) : 0, buying_price(now)));
  }

  void settle_orders(const AuctionBook& book) override {
    if (book.product != AuctionBook::Product::day_ahead_energy) return;
    Lane& now = lanes_[book.lane];
    const double bought_mwh = book.clearing.bought_mw[bid_] * zone_.hours;
    const double sold_mwh = book.clearing.sold_mw[offer_] * zone_.hours;
    now.charge_mwh = battery_.level_after(now.charge_mwh, bought_mwh, sold_mwh);
    now.sold_mw = (sold_mwh - bought_mwh) / zone_.hours;
    now.mean_price +=
        std::max(settings_.recency, 1 / ++now.prices_seen) * (book.clearing.prices[settings_.node] - now.mean_price);
    profit_[book.lane] = trades_[book.lane] = sold_mwh * book.sellers_price(offer_) - book.paid_for(bid_, zone_.hours);
    charge_mwh_[book.lane] = now.charge_mwh;
  }

  // It quotes the power that its day-ahead trade has left, in that trade's direction or in both.
  void quote_flexibility(std::size_t lane, std::vector<BookOffer>& offers) override {
    if (!settings_.trades_intraday) return;
    const Lane& now = lanes_[lane];
    const auto quote = [&](Direction direction, double room_mw, double price) {
      const double used_mw = outward(direction) * now.sold_mw;
      const double mw = used_mw < 0 ? 0 : std::min(room_mw, settings_.mw - used_mw);
      const double cost = price - outward(direction) * settings_.margin;
      offers.push_back({.direction = direction, .mw = mw, .price = price, .cost = cost, .owner = this});
    };
    quote(Direction::up, battery_.most_output_mw(now.charge_mwh, zone_.hours), selling_price(now));
    quote(Direction::down, battery_.most_intake_mw(now.charge_mwh, zone_.hours), buying_price(now));
  }

  void settle_book_offer(std::size_t lane, const BookOffer& offer, double mw, double revenue) override {
    double& level_mwh = lanes_[lane].charge_mwh;
    charge_mwh_[lane] = level_mwh = battery_.level_after_running(level_mwh, outward(offer.direction) * mw, zone_.hours);
    book_trades_[lane] += revenue;
    profit_[lane] += revenue;
  }

  void exchange(const StateExchange& state) override {
    const StateExchange own = state.within("wholesale/storage/" + settings_.name);
    own.value("charge_mwh", lanes_[state.lane()].charge_mwh);
    own.value("mean_price", lanes_[state.lane()].mean_price);
    own.value("prices_seen", lanes_[state.lane()].prices_seen);
  }

 private:
  struct Lane {
    double charge_mwh = 0;
    double mean_price = 0;
    double prices_seen = 0;
    double sold_mw = 0;  // day-ahead, in this round
  };

  [[nodiscard]] double selling_price(const Lane& now) const {
    return now.mean_price + (1 / one_way_ - 1) * std::abs(now.mean_price) + settings_.margin;
  }
  [[nodiscard]] double buying_price(const Lane& now) const {
    return now.mean_price - (1 - one_way_) * std::abs(now.mean_price) - settings_.margin;
  }

  Zone& zone_;
  const StorageSettings& settings_;
  double one_way_ = std::sqrt(settings_.efficiency);
  Battery battery_{settings_.mw, settings_.mw, 0, settings_.mwh, one_way_, one_way_};
  std::vector<Lane> lanes_ = std::vector<Lane>(zone_.lanes);
  std::size_t offer_ = 0;  // its places in the book
  std::size_t bid_ = 0;
  ByLane<double> trades_ = zone_.ledger.open({account::day_ahead, settings_.name, "day-ahead energy"});
  ByLane<double> book_trades_ = settings_.trades_intraday
                                    ? zone_.running_payment({account::intraday, settings_.name, "intraday energy"})
                                    : ByLane<double>();
  ByLane<double> profit_ = zone_.metric("profit:" + settings_.name);
  ByLane<double> charge_mwh_ = zone_.metric("charge_mwh:" + settings_.name);
};

}  // namespace brpsim
