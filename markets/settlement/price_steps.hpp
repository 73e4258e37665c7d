// A ladder is a step function, and so are the prices of many designs. What another imbalance would have cost is then
// looked up, and the ladder need not be cleared anew.
#pragma once

#include "markets/settlement/imbalance_market.hpp"

namespace brpsim {

// The prices around each lane's imbalance in the round just settled.
class PriceSteps {
 public:
  // It holds where the system's imbalance, moved towards 0 by the volume tolerance, is above `from_mw`, unless a later
  // piece does. The spreads are the day-ahead price less the imbalance price.
  struct Piece {
    explicit Piece(std::size_t lanes) : from_mw(lanes), short_spread(lanes), long_spread(lanes) {}
    LaneValues<double> from_mw, short_spread, long_spread;
  };

  explicit PriceSteps(std::size_t lanes) : system_mw(lanes) {}

  // For imbalances that are longer by anything between these two. False if the prices are no step function, or if that
  // takes more than `most_pieces`.
  bool tabulate(const ImbalanceMarket& market, double least_shift_mw, double most_shift_mw, std::size_t most_pieces);
  [[nodiscard]] std::span<const Piece> pieces() const { return std::span(pieces_).first(count_); }

  LaneValues<double> system_mw;

 private:
  std::vector<Piece> pieces_;
  std::size_t count_ = 0;
  std::vector<std::pair<int, int>> ranges_;  // by lane
  std::vector<Period> periods_;
  std::vector<Prices> prices_;
};

}  // namespace brpsim
