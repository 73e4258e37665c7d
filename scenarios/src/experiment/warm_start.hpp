#pragma once

#include "scenarios/src/model/inputs.hpp"

namespace brpsim {

// The policies that the group's `start_from` names, checked to fit the group.
std::shared_ptr<const std::vector<State>> starting_policies(const DecisionSettings& group, const std::string& address,
                                                            const std::string& case_name, Inputs& inputs);

}  // namespace brpsim
