#pragma once

#include "agents/learning/adaptive.hpp"
#include "agents/learning/picking.hpp"
#include "agents/learning/risk.hpp"
#include "engine/random/stream.hpp"

namespace brpsim {

// What every rule over a list of options shares: it keeps a weight per option, and picks in proportion to it.
class TabularLearner : public AdaptiveLearner {
 public:
  explicit TabularLearner(const LearnerSetup& setup, std::size_t contexts = 1);

  const double* choose(const Situation& situation) override;
  void policy(std::span<double> probabilities) override;
  void exchange(const StateExchange& state) override;

 protected:
  // The weights that stand for what was learned, where those are not the weights of the next choice.
  virtual CellTable& lasting_weights() { return weights_; }
  virtual bool pick_options(const Draw& draw) { return pick(draw); }
  // Where weights are out_of_range, must give the same probabilities from weights that are not.
  virtual void rescale();

  const float* felt_cost(const Feedback& feedback) { return risk_.felt(feedback.cost_rate, chosen_.data()); }
  // Of every option, in hindsight.
  CellTable& felt_costs(const Feedback& feedback, bool price_impact);

  std::vector<double> options_;
  CellTable weights_;
  Array<std::int32_t> chosen_;
  RiskAttitude risk_;

 private:
  CellTable costs_;
  Array<double> positions_;
  RandomStream uniforms_;
};

}  // namespace brpsim
