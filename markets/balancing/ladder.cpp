#include "markets/balancing/ladder.hpp"

#include <algorithm>

namespace brpsim {

void MeritOrder::assign(std::vector<Bid>& bids, Direction direction) {
  steps_.clear();
  std::erase_if(bids, [](const Bid& bid) { return bid.mw <= volume_tolerance_mw; });
  // Ties are ordered by volume, so that even the rounding of their sum is the same for any listing.
  const auto is_before = [direction](const Bid& a, const Bid& b) {
    return a.price == b.price ? a.mw < b.mw : (a.price < b.price) == (direction == Direction::up);
  };
  if (!std::ranges::is_sorted(bids, is_before)) std::ranges::sort(bids, is_before);
  steps_.reserve(bids.size());
  // Thousands of bids summed in double would drift past the tolerance.
  long double mw = 0;
  long double value = 0;
  for (const Bid& bid : bids) {
    if (steps_.empty() || steps_.back().price != bid.price) {
      steps_.push_back({bid.price, static_cast<double>(mw), 0, static_cast<double>(value)});
    }
    mw += bid.mw;
    value += static_cast<long double>(bid.mw) * bid.price;
    steps_.back().to_mw = static_cast<double>(mw);
  }
}

const MeritOrder::Step* MeritOrder::step_at(double need_mw) const {
  const auto step = std::ranges::lower_bound(steps_, need_mw - volume_tolerance_mw, {}, &Step::to_mw);
  return step == steps_.end() ? nullptr : &*step;
}

std::vector<Bid> MeritOrder::bids() const {
  std::vector<Bid> merged;
  list_bids(merged);
  return merged;
}

void MeritOrder::list_bids(std::vector<Bid>& bids) const {
  bids.clear();
  for (const Step& step : steps_) bids.push_back({step.to_mw - step.from_mw, step.price});
}

}  // namespace brpsim
