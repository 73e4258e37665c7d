// A recorded imbalance already holds the BRPs' response to today's rule. This finds the imbalance before that response:
// the one from which BRPs in equilibrium make the record.
#pragma once

#include <cmath>

#include "engine/statistics/regression.hpp"
#include "tools/history/assessment/market_runs.hpp"

namespace brpsim {

struct FittedBehaviour {
  Behaviour behaviour;
  double miss = INFINITY;  // as miss_of gives it
};

// How far today's outcome lies from the fitted days in mean, spread and autocorrelation. Up to 1, it reproduces them.
double miss_of(const FittedMarket& market, const Outcome& today);

class BehaviourFitter {
 public:
  // Both must outlive it.
  BehaviourFitter(const FittedMarket& market, const Ranges& ranges);

  // Safe from any thread. With an intraday index, the setting's `impact` is fitted too. Its `share` is lowered if the
  // record is too smooth for it.
  [[nodiscard]] FittedBehaviour fit(const Setting& setting, std::uint64_t seed, const std::atomic<bool>& stop) const;

 private:
  struct Noise {
    double variance = 0;
    double lag_covariance = 0;
  };

  [[nodiscard]] double error_mw(const Setting& setting) const;
  [[nodiscard]] std::vector<double> target_beside(Noise noise) const;
  [[nodiscard]] Noise noise_in(const Outcome& outcome, const std::vector<double>& explained) const;
  [[nodiscard]] double wanted_memory(Noise noise) const;
  void fit_impact(const Outcome& outcome, Setting& setting) const;
  bool lower_share(Noise noise, Setting& setting) const;

  const FittedMarket& market_;
  const Ranges& ranges_;
  double mean_mw_;
  double variance_;
  double autocorrelation_;
  std::vector<std::vector<double>> smoothed_;  // the record around its mean, ever smoother
  ColumnSpace patterns_;                       // that the external imbalance is made of
};

}  // namespace brpsim
