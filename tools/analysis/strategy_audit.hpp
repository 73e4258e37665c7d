// What each way of gaming would earn against a design, and what it would cost the system. The market as the run left it
// is replayed twice on the same draws: with one group gaming in full, and with it honest. Nobody else learns meanwhile.
#pragma once

#include <atomic>

#include "engine/statistics/estimate.hpp"
#include "scenarios/src/experiment/experiment.hpp"

namespace brpsim {

// All are changes per round, for the whole group.
struct StrategyVerdict {
  std::string name;
  std::string type;
  bool is_probe = false;  // the audit added it, because the scenario has none of its type
  Estimate gain;
  Estimate system_cost;
  Estimate balancing_cost;  // of all zones
  Estimate brp_cost;
  Estimate reserve_exceeded_share;
  Estimate largest_imbalance_mw;
};

struct StrategyRanking {
  double probe_mw = 0;
  std::vector<StrategyVerdict> verdicts;  // the best paid first
  std::vector<std::string> untried;       // each with its reason
};

class StrategyAuditor {
 public:
  // `model` is the case's, frozen, and `states` are its replications' final ones. They must outlive the auditor.
  StrategyAuditor(const Experiment& experiment, std::size_t case_index, const Model& model,
                  const std::vector<State>& states, std::int64_t rounds, double probe_mw);

  // Trials are independent, and may run on any threads.
  [[nodiscard]] std::size_t trials() const { return trials_.size(); }
  void run_trial(std::size_t index, const std::atomic<bool>& stop);
  [[nodiscard]] StrategyRanking ranking() const;

 private:
  struct Trial {
    Model model;
    std::size_t zone = 0;
    Value keys;
    StrategyVerdict verdict;
  };

  const std::vector<State>& states_;
  std::int64_t rounds_;
  StrategyRanking ranking_;
  std::vector<Trial> trials_;
};

}  // namespace brpsim
