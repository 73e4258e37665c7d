// All that is simulated for one setting of the unknowns.
#pragma once

#include "tools/history/assessment/behaviour_fit.hpp"
#include "tools/history/assessment/record_figures.hpp"

namespace brpsim {

// An outcome without its rounds.
struct Digest {
  std::vector<double> means;
  std::vector<std::vector<double>> block_means;
  std::vector<RecordFigure> figures;
  double beyond_record_share = 0;         // of the rounds, with an imbalance larger than any on record
  std::vector<double> imbalance_by_rank;  // at `chart_ranks`
  std::vector<double> spread_by_rank;
};

struct Trial {
  Behaviour behaviour;
  double miss = 0;
  // By regime. Today's are the same in both.
  std::vector<Digest> adapted = {};
  std::vector<Digest> frozen = {};
  std::vector<State> states = {};
  double response = 0;  // MW longer for each money/MWh of a higher imbalance price

  [[nodiscard]] bool reproduces_record() const { return miss <= 1; }
};

// The shares of periods at which duration curves are drawn.
const std::vector<double>& chart_ranks();
std::vector<double> by_rank(std::vector<double> values);

Trial run_trial(const FittedMarket& market, Behaviour behaviour, const std::atomic<bool>& stop);

}  // namespace brpsim
