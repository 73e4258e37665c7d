// The distributions of one case's rounds.
#pragma once

#include <array>
#include <cmath>
#include <map>

#include "engine/statistics/sketch.hpp"
#include "tools/report/report_source.hpp"

namespace brpsim {

struct Extremes {
  double sum = 0;
  double count = 0;
  double least = INFINITY;
  double most = -INFINITY;

  void add(double value) {
    sum += value;
    ++count;
    least = std::min(least, value);
    most = std::max(most, value);
  }
  [[nodiscard]] Estimate spread() const { return {sum / count, least, most}; }
};

// From the measured rounds in the log, read in pieces, or from a replay where it holds none. "The price" is that of the
// side that worsens the system.
struct RoundSummary {
  std::vector<Sketch::Bucket> imbalance, price, price_short, price_long, cost;
  std::map<long, Extremes> price_by_imbalance;
  std::map<long, Extremes> price_by_time;  // of the first replication
  std::array<Extremes, 24> size_by_hour, price_by_hour;
  double count = 0;
  bool follows_the_day = false;

  RoundSummary(const ReportSource& source, const CaseResult& result, double band_mw, double block_rounds);
};

}  // namespace brpsim
