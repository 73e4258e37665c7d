#pragma once

#include "engine/simd/views.hpp"
#include "markets/settlement/imbalance_market.hpp"

namespace brpsim {

// The imbalances of parties that act from step to step, and their bill.
class ImbalancePath {
 public:
  ImbalancePath(Cells cells, std::size_t steps);

  void clear() { std::ranges::fill(mw_, 0); }
  double& at(std::size_t step, std::size_t cell) { return mw_[step * cells_.padded() + cell]; }
  [[nodiscard]] double at(std::size_t step, std::size_t cell) const { return mw_[step * cells_.padded() + cell]; }
  void hold_all_round(std::size_t cell, double mw);

  [[nodiscard]] double mean_mw(std::size_t cell) const {
    return steps_ == 1 ? 0.0 + mw_[cell] : mean_over(cell, 0, steps_);
  }
  [[nodiscard]] double mean_over(std::size_t cell, std::size_t first, std::size_t count) const;
  // Adds the members' imbalances in a step to their lanes'.
  void add_to(std::size_t step, ByLane<double> lanes_mw) const;

  // Each cell's imbalance cost in the round that the market has cleared. A trader has no size, and can be fined.
  ByCell<const double> settle(const ImbalanceMarket& market, double size_mw, bool is_trader);

 private:
  Cells cells_;
  std::size_t steps_;
  Array<double> mw_;
  Array<double> by_period_mw_;
  Array<double> costs_;
  PartyImbalances party_;
};

}  // namespace brpsim
