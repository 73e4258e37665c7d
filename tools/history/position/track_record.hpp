// How a run of gains looks to a risk manager.
#pragma once

#include <map>

#include "engine/statistics/estimate.hpp"
#include "tools/history/position/position_backtest.hpp"

namespace brpsim {

struct TrackRecord {
  Estimate gain;  // over the whole record
  double foresight_bound = 0;
  double drawdown = 0;  // the largest fall from an earlier peak
  double mean_size_mw = 0;
  std::map<std::string, double> by_day;  // by local date
  std::map<std::string, double> by_month;

  TrackRecord(const std::vector<TradedPeriod>& periods, const Conduct& conduct, const TimeZone& zone);
};

// The sum, with a 95% interval from a circular block bootstrap. Blocks of days keep what runs on from one to the next.
Estimate bootstrapped_sum(const std::vector<double>& by_day);

}  // namespace brpsim
