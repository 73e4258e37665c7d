#pragma once

#include "agents/learning/adaptive.hpp"
#include "engine/random/noise.hpp"

namespace brpsim {

// What every rule over a range of positions shares: it keeps a target between the lowest and the highest option, and
// explores by adding normal noise to it.
class ContinuousLearner : public AdaptiveLearner {
 public:
  explicit ContinuousLearner(const LearnerSetup& setup);

  const double* choose(const Situation& situation) override;
  void exchange(const StateExchange& state) override;

 protected:
  float lowest_;
  float highest_;
  Array<float> target_;
  const float* shocks_ = nullptr;  // this round's exploration, in standard deviations

 private:
  float spread_;
  Noise noise_;
  Array<double> positions_;
};

Spec spread_key(double fallback);
Spec step_key(double fallback);

}  // namespace brpsim
