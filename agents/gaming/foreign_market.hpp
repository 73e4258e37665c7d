#pragma once

#include <array>
#include <vector>

#include "agents/gaming/border_rule.hpp"

namespace brpsim {

// The intraday market across the border, in one round of every lane. Traders who want more than the border or the
// market has share it pro rata, and all get one price.
class ForeignMarket {
 public:
  ForeignMarket(std::size_t lanes, double price_impact) : lanes_(lanes), price_impact_(price_impact) {}

  void open(std::size_t lane, const BorderQuote& for_imports, double export_capacity_mw) {
    lanes_[lane] = {Side{for_imports}, Side{for_imports}};
    lanes_[lane][1].quote.capacity_mw = export_capacity_mw;
  }
  void order(std::size_t lane, BorderTrade trade, double mw) { lanes_[lane][index(trade)].ordered_mw += mw; }

  [[nodiscard]] const BorderQuote& quote(std::size_t lane, BorderTrade trade) const {
    return lanes_[lane][index(trade)].quote;
  }
  [[nodiscard]] double price_impact() const { return price_impact_; }
  // The rest is known once all orders are in.
  [[nodiscard]] double traded_mw(std::size_t lane, BorderTrade trade) const {
    return std::min(lanes_[lane][index(trade)].ordered_mw, BorderRule{trade}.most_mw(quote(lane, trade)));
  }
  [[nodiscard]] double filled_share(std::size_t lane, BorderTrade trade) const {
    const double ordered_mw = lanes_[lane][index(trade)].ordered_mw;
    return ordered_mw > 0 ? traded_mw(lane, trade) / ordered_mw : 1;
  }
  [[nodiscard]] double net_import_mw(std::size_t lane) const {
    return traded_mw(lane, BorderTrade::import_surplus) - traded_mw(lane, BorderTrade::export_shortage);
  }
  [[nodiscard]] double price(std::size_t lane) const {
    return lanes_[lane][0].quote.foreign_price + price_impact_ * net_import_mw(lane);
  }

 private:
  struct Side {
    BorderQuote quote;
    double ordered_mw = 0;
  };

  static std::size_t index(BorderTrade trade) { return static_cast<std::size_t>(trade); }

  std::vector<std::array<Side, 2>> lanes_;
  double price_impact_;
};

}  // namespace brpsim
