#include "tools/history/position/track_record.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

namespace brpsim {

// The bootstrap's variance has a closed form: that of the sums of all blocks. Student's t allows for there being few.
Estimate bootstrapped_sum(const std::vector<double>& by_day) {
  const std::size_t days = by_day.size();
  const double sum = std::accumulate(by_day.begin(), by_day.end(), 0.0);
  const std::size_t length = std::clamp<std::size_t>(days / 12, 1, 7);
  if (days < 4) return {sum, std::nan(""), std::nan("")};
  const double blocks = static_cast<double>(days) / static_cast<double>(length);
  double squares = 0;
  for (std::size_t first = 0; first < days; ++first) {
    double excess = -sum / blocks;
    for (std::size_t day = first; day < first + length; ++day) excess += by_day[day % days];
    squares += excess * excess / static_cast<double>(days);
  }
  const double half_width =
      boost::math::quantile(boost::math::students_t(blocks - 1), 0.975) * blocks * std::sqrt(squares / (blocks - 1));
  return {sum, sum - half_width, sum + half_width};
}

TrackRecord::TrackRecord(const std::vector<TradedPeriod>& periods, const Conduct& conduct, const TimeZone& zone)
    : foresight_bound(conduct.foresight_bound) {
  double total = 0;
  double peak = 0;
  for (std::size_t at = 0; at < periods.size(); ++at) {
    mean_size_mw += std::abs(conduct.mw[at]) / static_cast<double>(periods.size());
    if (std::isnan(conduct.gains[at])) continue;
    const std::string wall = format_instant(periods[at].start + zone.offset_at(periods[at].start));
    by_day[wall.substr(0, 10)] += conduct.gains[at];
    by_month[wall.substr(0, 7)] += conduct.gains[at];
    peak = std::max(peak, total += conduct.gains[at]);
    drawdown = std::max(drawdown, peak - total);
  }
  std::vector<double> days;
  days.reserve(by_day.size());
  for (const auto& [date, earned] : by_day) days.push_back(earned);
  gain = bootstrapped_sum(days);
}

}  // namespace brpsim
