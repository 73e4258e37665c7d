#include "scenarios/src/markets/markets.hpp"

namespace brpsim {
namespace {

// The operator buys a fixed capacity in each direction, at one price for all winners.
class ReserveAuction final : public Market {
 public:
  ReserveAuction(Zone& zone, double up_mw, double down_mw)
      : Market(Stage::reserves), zone_(zone), up_mw_(up_mw), down_mw_(down_mw) {}

  void clear() override {
    for (book_.lane = 0; book_.lane < zone_.lanes; ++book_.lane) {
      payment_[book_.lane] = buy(AuctionBook::Product::upward_reserve, up_mw_);
      payment_[book_.lane] += buy(AuctionBook::Product::downward_reserve, down_mw_);
    }
  }

 private:
  double buy(AuctionBook::Product product, double mw) {
    book_.product = product;
    book_.offers.clear();
    book_.bids.assign(1, {mw, book_.rules.price_cap});
    for (const auto& party : zone_.parties) party->place_orders(book_);
    clear_auction(book_.offers, book_.bids, book_.rules, book_.clearing);
    for (const auto& party : zone_.parties) party->settle_orders(book_);
    return book_.paid_for(0, zone_.hours);
  }

  Zone& zone_;
  double up_mw_;
  double down_mw_;
  AuctionBook book_{.rules = {Spec::largest, -Spec::largest}};
  ByLane<double> payment_ = zone_.ledger.open({account::services, account::reserves, "reserve capacity"});
};

}  // namespace

void add_reserve_auction(ZoneBuilder& builder) {
  if (const Value* reserves = builder.keys.find("reserves"))
    builder.add<ReserveAuction>((*reserves)["up_mw"].number, (*reserves)["down_mw"].number);
}

}  // namespace brpsim
