#include "markets/balancing/ladder.hpp"

#include <algorithm>

namespace brpsim {

void MeritOrder::assign(std::vector<Bid>& bids, Direction direction, std::span<LikeBids> like) {
  std::erase_if(bids, [](const Bid& bid) { return bid.mw <= volume_tolerance_mw; });
  const InMeritOrder is_before{outward(direction)};
  if (!std::ranges::is_sorted(bids, is_before)) std::ranges::sort(bids, is_before);
  if (!std::ranges::is_sorted(like, is_before, &LikeBids::bid)) std::ranges::sort(like, is_before, &LikeBids::bid);
  steps_.resize(bids.size() + like.size());
  std::size_t steps = 0;
  // Thousands of bids summed in double would drift past the tolerance.
  long double mw = 0;
  long double value = 0;
  auto single = bids.begin();
  for (auto several = like.begin(); single != bids.end() || several != like.end();) {
    const bool is_single = several == like.end() || (single != bids.end() && is_before(*single, several->bid));
    const auto [bid, count] = is_single ? LikeBids{*single++, 1} : *several++;
    if (bid.mw <= volume_tolerance_mw || count == 0) continue;
    if (steps == 0 || steps_[steps - 1].price != bid.price)
      steps_[steps++] = {
          .price = bid.price, .from_mw = static_cast<double>(mw), .value_before = static_cast<double>(value)};
    // Copies are added one by one, so that the sums round as they would for single bids.
    const long double bid_value = static_cast<long double>(bid.mw) * bid.price;
    for (std::size_t copy = 0; copy < count; ++copy) {
      mw += bid.mw;
      value += bid_value;
    }
    steps_[steps - 1].to_mw = static_cast<double>(mw);
  }
  steps_.resize(steps);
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
  bids.resize(steps_.size());
  std::ranges::transform(steps_, bids.begin(), [](const Step& step) {
    return Bid{step.to_mw - step.from_mw, step.price};
  });
}

}  // namespace brpsim
