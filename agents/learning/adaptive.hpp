#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

// What all rules that learn have in common: they can stop learning, and explore less as time goes on.
class AdaptiveLearner : public Learner {
 public:
  explicit AdaptiveLearner(const LearnerSetup& setup);

  void learn(const Feedback& feedback) final;
  void exchange(const StateExchange& state) override;

 protected:
  virtual void update(const Feedback& feedback) = 0;

  [[nodiscard]] bool frozen(std::int64_t round) const { return round >= freeze_from_; }
  // Multiplies the rule's own exploration parameter. It changes only now and then, and not once frozen.
  [[nodiscard]] float exploration() const { return exploration_; }
  // Counts the one in progress.
  [[nodiscard]] std::int64_t updates() const { return updates_; }
  // The step of a running mean that starts as a plain average, so that its starting value does not linger.
  [[nodiscard]] float step(float recency) const { return std::max(recency, 1 / static_cast<float>(updates_)); }

  Cells cells_;

 private:
  std::int64_t freeze_from_;
  double half_life_;
  float exploration_ = 1;
  std::int64_t updates_ = 0;
};

// The keys that every rule that learns takes.
std::vector<Spec> adaptive_keys();

// Parameters that several rules share.
Spec recency_key(const std::string& of_what, double fallback);
Spec epsilon_key(double fallback);
Spec price_impact_key();

}  // namespace brpsim
