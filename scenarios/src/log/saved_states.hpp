#pragma once

#include "engine/state/state.hpp"
#include "scenarios/src/log/log_file.hpp"

namespace brpsim {

std::size_t replications_in(const LogFile& log, const std::string& case_name);

// The state in which a replication ended.
State read_final_state(const LogFile& log, const std::string& case_name, std::size_t row);

// What one group's learners knew at the end of a case, and what made them.
struct SavedPolicies {
  std::string learner;
  std::vector<double> options;
  std::vector<State> states;  // one per replication
};

std::vector<std::string> group_names(const LogFile& log, const std::string& case_name);
SavedPolicies read_policies(const LogFile& log, const std::string& case_name, const std::string& group);

}  // namespace brpsim
