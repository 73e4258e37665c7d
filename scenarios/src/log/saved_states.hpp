#pragma once

#include "engine/state/state.hpp"
#include "scenarios/src/log/log_file.hpp"

namespace brpsim {

std::size_t replications_in(const LogFile& log, const std::string& case_name);

// The state in which a replication ended.
State read_final_state(const LogFile& log, const std::string& case_name, std::size_t row);

// A row of a case's table `decisions`.
struct LoggedDecision {
  std::string name;   // "south/wind"
  std::string label;  // "wind:south"
  std::string choice;
  std::string learner;
  std::string state;    // where the learner is in a saved state
  double total_mw = 0;  // the size of a group of BRPs; 0 for other parties
};

// A log of release 0.1.0 lists the first zone's BRPs only.
std::vector<LoggedDecision> read_decisions(const LogFile& log, const std::string& case_name);

// What one group's learners knew at the end of a case, and what made them.
struct SavedPolicies {
  LoggedDecision decision;
  std::vector<double> options;
  std::vector<State> states;  // one per replication
};

SavedPolicies read_policies(const LogFile& log, const std::string& case_name, const LoggedDecision& decision);

}  // namespace brpsim
