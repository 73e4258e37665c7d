#include "agents/learning/learner_table.hpp"

#include "agents/learning/adaptive.hpp"
#include "agents/learning/ewa.hpp"
#include "agents/learning/fictitious_play.hpp"
#include "agents/learning/fixed.hpp"
#include "agents/learning/forecaster.hpp"
#include "agents/learning/newsvendor.hpp"
#include "agents/learning/policy_gradient.hpp"
#include "agents/learning/q_learning.hpp"
#include "agents/learning/regret_matching.hpp"
#include "agents/learning/roth_erev.hpp"
#include "agents/learning/softmax.hpp"
#include "agents/learning/ucb.hpp"
#include "engine/parameters/type_table.hpp"

namespace brpsim {

const std::vector<LearnerType>& learner_types() {
  static const std::vector<LearnerType> types = {
      fixed_learner(),      softmax_learner(),         epsilon_greedy_learner(),  ucb_learner(),
      roth_erev_learner(),  regret_matching_learner(), fictitious_play_learner(), ewa_learner(),
      q_learning_learner(), policy_gradient_learner(), newsvendor_learner(),      forecaster_learner(),
  };
  return types;
}

Spec learner_declaration() {
  return spec::typed("learner", "How the BRPs choose their position", declarations_of(learner_types()),
                     adaptive_keys());
}

const LearnerType& learner_type(const Value& settings) { return type_named_in(settings, learner_types()); }

std::unique_ptr<Learner> make_learner(const LearnerSetup& setup) { return learner_type(setup.settings).make(setup); }

}  // namespace brpsim
