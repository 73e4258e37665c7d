#include "agents/learning/learner_table.hpp"

#include "agents/learning/adaptive.hpp"
#include "agents/learning/best_response.hpp"
#include "agents/learning/ewa.hpp"
#include "agents/learning/fictitious_play.hpp"
#include "agents/learning/fixed.hpp"
#include "agents/learning/forecaster.hpp"
#include "agents/learning/neural.hpp"
#include "agents/learning/newsvendor.hpp"
#include "agents/learning/policy_gradient.hpp"
#include "agents/learning/q_learning.hpp"
#include "agents/learning/regret_matching.hpp"
#include "agents/learning/responding.hpp"
#include "agents/learning/roth_erev.hpp"
#include "agents/learning/softmax.hpp"
#include "agents/learning/ucb.hpp"
#include "engine/parameters/open_table.hpp"
#include "engine/parameters/type_table.hpp"

namespace brpsim {
namespace {

std::vector<LearnerType> built_in_learners() {
  return {
      fixed_learner(),         softmax_learner(),         epsilon_greedy_learner(),  ucb_learner(),
      roth_erev_learner(),     regret_matching_learner(), fictitious_play_learner(), ewa_learner(),
      q_learning_learner(),    policy_gradient_learner(), newsvendor_learner(),      forecaster_learner(),
      best_response_learner(), neural_learner(),
  };
}

OpenTable<LearnerType>& learner_table() {
  static OpenTable<LearnerType> table("learner", built_in_learners());
  return table;
}

std::vector<Spec> shared_keys() {
  std::vector<Spec> keys = adaptive_keys();
  std::ranges::copy(responding_keys(), std::back_inserter(keys));
  return keys;
}

// Spares an outside rule two duties of the built-in ones: to obey `freeze_from`, which the audit relies on, and to
// leave its positions as they are until the round is logged.
class OutsideLearner final : public Learner {
 public:
  OutsideLearner(std::unique_ptr<Learner> rule, const LearnerSetup& setup)
      : rule_(std::move(rule)),
        freeze_from_(setup.settings.number_or("freeze_from", Spec::largest)),
        cells_(setup.cells.size()),
        positions_(setup.cells.array<double>()) {}

  const double* choose(const Situation& situation) override {
    std::copy_n(rule_->choose(situation), cells_, positions_.begin());
    return positions_.data();
  }
  void learn(const Feedback& feedback) override {
    if (static_cast<double>(feedback.round) < freeze_from_) rule_->learn(feedback);
  }
  void policy(std::span<double> probabilities) override { rule_->policy(probabilities); }
  void exchange(const StateExchange& state) override { rule_->exchange(state); }

 private:
  std::unique_ptr<Learner> rule_;
  double freeze_from_;
  std::size_t cells_;
  Array<double> positions_;
};

}  // namespace

void register_learner(LearnerType type) {
  type.observation = LearnerType::Observation::unknown;
  if (type.make) {
    type.make = [make = type.make](const LearnerSetup& setup) {
      return std::make_unique<OutsideLearner>(make(setup), setup);
    };
  }
  std::vector<std::string> taken_keys = names_of(shared_keys());
  taken_keys.insert(taken_keys.end(), {"type", "name", "groups"});
  // Release 0.1.0 left these names free.
  if (type.declaration.name == "best_response" || type.declaration.name == "neural")
    learner_table().give_way(type.declaration.name);
  learner_table().add(std::move(type), taken_keys);
}

const std::vector<LearnerType>& learner_types() { return learner_table().read(); }

Spec learner_declaration() {
  return spec::typed("learner", "How the BRPs choose their position", declarations_of(learner_types()), shared_keys());
}

const LearnerType& learner_type(const Value& settings) { return type_named_in(settings, learner_types()); }

std::unique_ptr<Learner> make_learner(const LearnerSetup& setup) {
  return make_responding(learner_type(setup.settings), setup);
}

bool may_read(const Value& settings, Observed figure) {
  const LearnerType::Observation use = learner_type(settings).observation;
  if (use == LearnerType::Observation::whole || use == LearnerType::Observation::unknown) return true;
  for (const Value& name : settings.items_of("responds_to")) {
    if (name.text == observed_names[static_cast<std::size_t>(figure)]) return true;
  }
  if (figure == Observed::forecast) return settings.number_or("close_forecast", 0) != 0;
  if (figure == Observed::signal) return settings.number_or("against_signal", 0) != 0;
  const std::string context = settings.text_or("context", "");
  const bool regresses = settings["type"].text == "forecaster";
  if (figure == Observed::published_imbalance) return regresses || context == "system_state";
  if (figure == Observed::day_ahead_price) return regresses || context == "price_band";
  return regresses && figure == Observed::published_spread;
}

}  // namespace brpsim
