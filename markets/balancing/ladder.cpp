#include "markets/balancing/ladder.hpp"

#include <algorithm>

namespace brpsim {

void MeritOrder::assign(std::vector<Bid>& bids, Direction direction) {
  steps_.clear();
  std::erase_if(bids, [](const Bid& bid) { return bid.mw <= volume_tolerance_mw; });
  const InMeritOrder is_before{outward(direction)};
  if (const auto second = std::is_sorted_until(bids.begin(), bids.end(), is_before); second != bids.end()) {
    if (!std::is_sorted(second, bids.end(), is_before)) std::sort(second, bids.end(), is_before);
    thread_local std::vector<Bid> merged;
    merged.resize(bids.size());
    std::merge(bids.begin(), second, second, bids.end(), merged.begin(), is_before);
    bids.swap(merged);
  }
  steps_.reserve(bids.size());
  // Thousands of bids summed in double would drift past the tolerance.
  long double mw = 0;
  long double value = 0;
  for (auto bid = bids.begin(); bid != bids.end();) {
    Step step{.price = bid->price, .from_mw = static_cast<double>(mw), .value_before = static_cast<double>(value)};
    do {
      mw += bid->mw;
      value += static_cast<long double>(bid->mw) * bid->price;
    } while (++bid != bids.end() && bid->price == step.price);
    step.to_mw = static_cast<double>(mw);
    steps_.push_back(step);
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
