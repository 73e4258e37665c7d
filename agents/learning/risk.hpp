#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

// Turns costs into felt costs, cost + A / 2 * (cost - its running mean)^2, whose expectation is the mean-variance
// objective. Any rule that lowers its felt cost is then risk-averse. With A = 0 it does nothing.
class RiskAttitude {
 public:
  // Keeps a mean for each of `columns` options.
  RiskAttitude(const LearnerSetup& setup, std::size_t columns);

  // For the option that each cell chose. Valid until the next call.
  const float* felt(const float* costs, const std::int32_t* chosen);
  // For all options, in place.
  void feel_all(CellTable& costs);

  void exchange(const StateExchange& state);

 private:
  Cells cells_;
  float aversion_;
  CellTable means_;
  CellTable counts_;
  Array<float> felt_;
  Array<float> chosen_mean_;
  Array<float> chosen_count_;
};

}  // namespace brpsim
