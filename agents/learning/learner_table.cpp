#include "agents/learning/learner_table.hpp"

#include "agents/learning/fixed.hpp"
#include "agents/learning/softmax.hpp"
#include "engine/parameters/type_table.hpp"

namespace brpsim {

const std::vector<LearnerType>& learner_types() {
  static const std::vector<LearnerType> types = {
      fixed_learner(),
      softmax_learner(),
  };
  return types;
}

Spec learner_declaration() {
  return spec::typed("learner", "How the BRPs choose their position", declarations_of(learner_types()));
}

const LearnerType& learner_type(const Value& settings) { return type_named_in(settings, learner_types()); }

std::unique_ptr<Learner> make_learner(const LearnerSetup& setup) { return learner_type(setup.settings).make(setup); }

}  // namespace brpsim
