// All that is read off the record before any behaviour is fitted.
#pragma once

#include "tools/history/assessment/net_ladder.hpp"
#include "tools/history/assessment/regime.hpp"
#include "tools/history/calibration/calibration.hpp"

namespace brpsim {

struct FittedMarket {
  FittedMarket(MarketRecord given, std::vector<Regime> today_and_reforms, std::optional<Instant> split,
               std::vector<PopulationGroup> brps);

  MarketRecord record;
  std::vector<Regime> regimes;  // today's first
  // A round is the longest settlement period of any regime, and `days` are in rounds.
  std::size_t periods_in_a_round = 1;
  SplitRecord days;
  RuleInForce rule;  // with the steps and swings of a round
  NetLadder ladder;
  std::vector<PopulationGroup> population;

  double slope = 0;            // how far each MW of shortage raises the imbalance price
  double spread_variance = 0;  // of the imbalance price, less day-ahead
  // How far each MW of shortage raises the intraday index, if the record has one.
  std::optional<double> index_slope;
  double index_sd = 0;                // around the day-ahead price
  std::vector<double> index_offsets;  // the rest of its distance from day-ahead, if some design reads the index

  [[nodiscard]] const Regime& today() const { return regimes.front(); }
  [[nodiscard]] std::size_t rounds() const { return days.fitted.size(); }
  [[nodiscard]] double rounds_a_year() const { return 8760 / in_hours(days.fitted.period); }
};

// The fewest in a recorded period that every delay and settlement period is a whole number of.
std::size_t steps_needed(const std::vector<Regime>& regimes, const MarketRecord& record);

}  // namespace brpsim
