#pragma once

#include <algorithm>

#include "engine/state/state.hpp"
#include "markets/wholesale/intraday_terms.hpp"

namespace brpsim {

// The terms of `intraday.market` that come nearest to a book. They are a running regression of the price of each BRP's
// last MW on all BRPs' net purchase, and on whether that BRP bought or sold.
class StandInTerms {
 public:
  void open_round() {
    const double kept = 1 - std::max(1 / ++rounds_, 0.001);
    for (double& sum : sums_) sum *= kept;
  }

  void add(double all_bought_mw, double own_bought_mw, double premium) {
    const double side = own_bought_mw > 0 ? 1 : own_bought_mw < 0 ? -1 : 0;
    sums_[mw_mw] += all_bought_mw * all_bought_mw;
    sums_[mw_side] += all_bought_mw * side;
    sums_[side_side] += side * side;
    sums_[mw_premium] += all_bought_mw * premium;
    sums_[side_premium] += side * premium;
  }

  // Neither is below 0.
  [[nodiscard]] IntradayTerms terms() const {
    if (sums_[mw_mw] <= 0) return {};
    const double slope_of_side = sums_[mw_side] / sums_[mw_mw];
    const double unexplained = sums_[side_side] - slope_of_side * sums_[mw_side];
    const double half_spread =
        unexplained > 1e-6 * sums_[side_side]
            ? std::max((sums_[side_premium] - slope_of_side * sums_[mw_premium]) / unexplained, 0.0)
            : 0;
    return {.impact = std::max(sums_[mw_premium] / sums_[mw_mw] - slope_of_side * half_spread, 0.0),
            .half_spread = half_spread};
  }

  void exchange(const StateExchange& state) {
    state.value("rounds", rounds_);
    state.array("sums", sums_);
  }

 private:
  enum Sum : std::size_t { mw_mw, mw_side, side_side, mw_premium, side_premium };

  double rounds_ = 0;
  std::array<double, 5> sums_{};
};

}  // namespace brpsim
