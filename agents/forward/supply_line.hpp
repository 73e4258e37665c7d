// A straight supply curve as bids. Each bid is priced at its middle, so that any whole number of them costs what the
// line does. A sliver at the start, and one around each need, make the best and the marginal price exact.
#pragma once

#include <algorithm>

#include "markets/balancing/ladder.hpp"

namespace brpsim {

struct SupplyLine {
  static constexpr double sliver_mw = 1e-5;

  double generators = 1;
  double cost_slope = 1;    // of one generator's marginal cost
  double scheduled_mw = 0;  // of all together, which bids add to or take from

  [[nodiscard]] double marginal_cost(double output_mw) const { return cost_slope * output_mw / generators; }

  // How far the line is activated before it gets as dear as a bid of this price.
  [[nodiscard]] double mw_before(Direction direction, double price) const {
    return std::max(outward(direction) * (price * generators / cost_slope - scheduled_mw), 0.0);
  }

  // The part of a need that falls to the line, and not to the other bids.
  [[nodiscard]] double part_of(double need_mw, Direction direction, const MeritOrder& others) const {
    for (const MeritOrder::Step& step : others.steps()) {
      const double own_mw = mw_before(direction, step.price);
      if (need_mw <= own_mw + step.to_mw) return std::min(need_mw - step.from_mw, own_mw);
    }
    return need_mw - others.capacity_mw();
  }

  // Appends bids in both directions that are exact at each of `cuts_mw`, and reach twice as far as the furthest.
  void cut(std::vector<double>& cuts_mw, Bids& bids) const {
    constexpr int bids_per_cut = 4;
    double from_mw = 0;
    const auto add = [&](double mw) {
      bids.up.push_back({mw, marginal_cost(scheduled_mw + from_mw + mw / 2)});
      bids.down.push_back({mw, marginal_cost(scheduled_mw - from_mw - mw / 2)});
      from_mw += mw;
    };
    std::ranges::sort(cuts_mw);
    cuts_mw.back() = std::max(cuts_mw.back(), 3 * sliver_mw);
    add(sliver_mw);
    for (const double cut_mw : cuts_mw) {
      const double gap_mw = cut_mw - (from_mw + sliver_mw);
      if (gap_mw <= -sliver_mw) continue;  // the last sliver covers it
      for (int bid = 0; bid < bids_per_cut && gap_mw > 0; ++bid) add(gap_mw / bids_per_cut);
      add(2 * sliver_mw);
    }
    add(cuts_mw.back());
  }
};

}  // namespace brpsim
