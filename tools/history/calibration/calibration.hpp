#pragma once

#include "tools/history/calibration/ladder_fit.hpp"
#include "tools/history/calibration/process_fit.hpp"

namespace brpsim {

struct PopulationGroup {
  std::string name;
  std::size_t count = 1;
  double size_mw = 0;
};

// "5x200,3x600,1500"
std::vector<PopulationGroup> parse_population(const std::string& text);

struct CalibrationOptions {
  std::optional<Instant> split;             // default: after 70% of the record
  std::vector<PopulationGroup> population;  // default: ten BRPs, sized to the imbalance
  double share = 0.5;                       // of the imbalance's variance that the population causes
};

// One figure of the held-back span, beside the fitted model's and a naive model's.
struct FitCheck {
  std::string name;
  std::string label;
  double recorded = 0;
  double fitted = 0;
  double naive = 0;
};

struct Calibration {
  MarketRecord record;
  std::size_t fitted_rounds = 0;
  ProcessFit imbalance;
  ProcessFit day_ahead;
  LadderFit ladder;
  std::vector<PopulationGroup> population;
  double share = 0;
  bool average_pricing = false;  // the mean activated price fits the record better than the marginal one
  double intentional_mw = 0;     // the part of the mean imbalance that the BRPs learn to hold
  std::vector<std::string> assumptions;
  std::string scenario;  // YAML with comments
  std::vector<FitCheck> distributions;
  std::vector<FitCheck> errors;
};

Calibration calibrate(MarketRecord record, const CalibrationOptions& options);

}  // namespace brpsim
