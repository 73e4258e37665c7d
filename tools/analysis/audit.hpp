// What a party could still gain by leaving its final policy for another, while all others keep theirs. The
// market is simulated again for each one tried, so the party's effect on prices, on a design's memory and on what
// the others observe all count.
#pragma once

#include <cmath>
#include <functional>
#include <optional>

#include "engine/statistics/estimate.hpp"
#include "scenarios/src/log/log_file.hpp"
#include "tools/analysis/policy_profile.hpp"
#include "tools/analysis/strategy_audit.hpp"

namespace brpsim {

struct GroupAudit {
  std::string name;  // "south/wind" in a further zone
  std::string choice;
  bool is_brp = true;
  bool is_risk_averse = false;  // and so leaves some expected money on purpose
  std::size_t count = 0;
  double lowest = 0;  // the range searched
  double highest = 0;
  double position = 0;
  double best_position = 0;  // of the constant ones
  Estimate cost;
  Estimate gain;  // of one party, per round
  Estimate constant_gain;
  PolicyProfile policy;  // of a BRP
  PolicyProfile best;
  bool gains_clearly = false;  // beyond chance, and enough to matter
  std::string best_deviation;  // in words
};

struct CaseAudit {
  std::string name;
  std::int64_t rounds = 0;  // in each sample
  double rounds_a_year = 0;
  Estimate nash_gap;
  Estimate brp_nash_gap;  // the BRPs' part of it
  Estimate constant_nash_gap;
  Estimate brp_cost;
  double system_cost = 0;  // of all zones, in the frozen market
  std::vector<GroupAudit> groups;
  std::vector<std::string> not_searched;  // groups with a given choice, and no options to try
  StrategyRanking strategies;

  [[nodiscard]] double nash_gap_share() const {
    return system_cost > 1e-9 ? nash_gap.mean / system_cost : std::nan("");
  }
};

struct Audit {
  std::string currency;
  std::vector<CaseAudit> cases;
};

struct AuditOptions {
  std::vector<std::string> cases;  // empty: all
  std::optional<std::int64_t> rounds;
  std::optional<double> range;  // search at least this far each way
  std::size_t threads = 1;
  std::function<bool(double)> keep_going;
  std::int64_t most_rounds = std::numeric_limits<std::int64_t>::max();  // limits the default
  bool ranks_strategies = true;
  std::optional<double> probe_mw = {};  // by default, half the first case's mean absolute system imbalance
};

// Nothing if `keep_going` stopped it.
std::optional<Audit> audit_log(const LogFile& log, const AuditOptions& options);

}  // namespace brpsim
