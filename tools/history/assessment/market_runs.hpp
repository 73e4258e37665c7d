// BRPs first learn in a fitted market, and are then measured on new draws with their policies held.
#pragma once

#include <atomic>

#include "tools/history/assessment/market_scenario.hpp"

namespace brpsim {

struct Outcome {
  // By round, over one or more passes through the recorded days.
  std::vector<double> imbalance_mw;
  std::vector<double> spread;  // the price on the system's side, less day-ahead
  std::vector<double> intraday_spread;
  std::vector<double> positions;  // [round][BRP]
  // [metric][run of days], in the order of quantities_of
  std::vector<std::vector<double>> block_means;
  std::vector<double> means;  // by metric
};

// One case of such an experiment, with any change of the ladder in force.
Model model_of(const Experiment& experiment, std::size_t regime);

State learned_state(const Model& model, std::int64_t rounds, const std::atomic<bool>& stop);

// With `held`, every BRP takes the positions of that outcome, whatever it has learned.
Outcome measure(const FittedMarket& market, const Model& model, const State& learned, const std::atomic<bool>& stop,
                const Outcome* held = nullptr);

}  // namespace brpsim
