// A fitted market as a scenario and its data file. An assessment runs just what it can write out.
#pragma once

#include "scenarios/src/experiment/experiment.hpp"
#include "tools/history/assessment/fitted_market.hpp"
#include "tools/history/assessment/unknowns.hpp"

namespace brpsim {

// One way in which the record could have come about.
struct Behaviour {
  Setting setting = {};
  std::uint64_t seed = 1;
  double error_mw = 0;                   // of all responding BRPs together, before they trade
  std::vector<double> external_mw = {};  // by round: the rest of the system, before anyone responds
};

// Rounds in which BRPs learn, before anything is measured.
inline constexpr std::int64_t learning_rounds = 30000;

struct ScenarioOptions {
  std::size_t regimes = 1;  // today's, and so many reforms less one
  std::string data_file = "market.csv";
};

std::string scenario_of(const FittedMarket& market, const Behaviour& behaviour, const ScenarioOptions& options);
std::string data_file_of(const FittedMarket& market, const Behaviour& behaviour);

// With the data in memory, and one case for each regime. All bids can be made dearer by `bid_shift`.
Experiment experiment_of(const FittedMarket& market, const Behaviour& behaviour, std::size_t regimes,
                         double bid_shift = 0);

}  // namespace brpsim
