#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

// A rule that chooses for one member of a group in each lane, from what that member knows. The audit looks for better
// policies with it.
class StandIn final : private Hindsight {
 public:
  // `cells` are the members' places in their group, by lane.
  StandIn(std::unique_ptr<Learner> rule, std::vector<std::size_t> cells);

  // By lane.
  const double* choose(Situation situation);
  void learn(const Feedback& feedback);

  [[nodiscard]] const std::vector<std::size_t>& cells() const { return cells_; }
  void exchange(const StateExchange& state) { rule_->exchange(state); }

 private:
  Margins margins() override;
  const float* gathered(const float* of_group, Array<float>& own) const;

  std::unique_ptr<Learner> rule_;
  std::vector<std::size_t> cells_;
  std::array<Array<float>, own_figures> surprises_;
  Array<float> cost_rates_, margins_, curvatures_;
  LaneValues<float> nobody_{cells_.size()};
  Hindsight* group_ = nullptr;
};

}  // namespace brpsim
