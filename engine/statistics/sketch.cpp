#include "engine/statistics/sketch.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace brpsim {

void Sketch::add(double value) {
  if (std::isnan(value)) return;
  // A float's sign, its exponent and nine bits of its fraction.
  Sum& sum = sums_[std::abs(value) < 1e-9 ? 0 : std::bit_cast<std::uint32_t>(static_cast<float>(value)) >> 14U];
  sum.total += value;
  ++sum.count;
}

std::vector<Sketch::Bucket> Sketch::buckets() const {
  double count = 0;
  for (const auto& [key, sum] : sums_) count += sum.count;
  std::vector<Bucket> all;
  all.reserve(sums_.size());
  for (const auto& [key, sum] : sums_) all.push_back({sum.total / sum.count, sum.count / count});
  std::ranges::sort(all, {}, &Bucket::value);
  return all;
}

double quantile_of(const std::vector<Sketch::Bucket>& buckets, double probability) {
  for (const Sketch::Bucket& bucket : buckets) {
    if ((probability -= bucket.share) <= 0 || &bucket == &buckets.back()) return bucket.value;
  }
  return NAN;
}

double upper_tail_mean(const std::vector<Sketch::Bucket>& buckets, double share) {
  double left = share;
  double sum = 0;
  for (std::size_t i = buckets.size(); i-- > 0 && left > 0; left -= buckets[i].share)
    sum += buckets[i].value * std::min(left, buckets[i].share);
  return buckets.empty() ? NAN : sum / share;
}

}  // namespace brpsim
