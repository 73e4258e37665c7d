#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

// Throws std::logic_error if the name is taken, or once learner_types has been called.
void register_learner(LearnerType type);

const std::vector<LearnerType>& learner_types();

// {type: ..., and that type's parameters}
Spec learner_declaration();

// From settings that were checked against learner_declaration.
const LearnerType& learner_type(const Value& settings);
std::unique_ptr<Learner> make_learner(const LearnerSetup& setup);
// Whether a rule with these settings could act on the figure.
bool may_read(const Value& settings, Observed figure);

}  // namespace brpsim
