#pragma once

#include <memory>
#include <optional>

#include "engine/statistics/estimate.hpp"
#include "scenarios/src/log/log_file.hpp"
#include "tools/analysis/checks.hpp"
#include "tools/analysis/convergence.hpp"
#include "tools/analysis/round_stream.hpp"

namespace brpsim {

// A smaller share of the cost to society is within what the model leaves out, however certain it is.
inline constexpr double share_that_matters = 0.01;

// Where cases have different periods, sums of money are for the length of the baseline's round.
struct Measure {
  // All cases share one copy of these.
  const std::string& name;
  const std::string& unit;
  const std::string& help;
  std::span<double> values = {};  // one per replication, held by the case
  Estimate estimate = {};
  std::shared_ptr<const Estimate> unscaled = {};  // if its own round has another length

  [[nodiscard]] const Estimate& per_own_round() const { return unscaled ? *unscaled : estimate; }
};

const Measure* find_measure(const std::vector<Measure>& measures, const std::string& name);
// Paired by replication. There is none if the baseline lacks this measure.
std::optional<Estimate> difference_from(const std::vector<Measure>& baseline, const Measure& measure);

struct GroupResult {
  std::string name;
  double count = 0;
  double size_mw = 0;
  std::vector<Measure> measures;
};

struct CaseResult {
  std::string name;
  std::string design;
  std::string learner;
  std::vector<std::string> point;  // the value of each swept key
  std::int64_t rounds = 0;
  std::int64_t burn_in = 0;
  RoundWindow measured;
  std::size_t replications = 0;
  std::int64_t unserved_rounds = 0;                               // over all replications, burn-in included
  std::map<std::string, std::int64_t> unserved_rounds_elsewhere;  // the same in each further zone
  std::vector<Measure> metrics;
  std::vector<GroupResult> groups;
  // The values of all its measures lie together, because a sweep can have many thousands of cases.
  std::shared_ptr<std::vector<double>> metric_values = std::make_shared<std::vector<double>>();
  std::shared_ptr<std::vector<double>> group_values = std::make_shared<std::vector<double>>();
  Convergence convergence;
  std::optional<std::string> window_note;
  CheckList checks;
  std::int64_t period_seconds = 0;
  double rounds_a_year = 0;  // of the length that its sums of money are for

  [[nodiscard]] std::string series() const { return learner.empty() ? design : design + "@" + learner; }
  [[nodiscard]] bool is_money(const Measure& measure) const { return measure.unit == metric("brp_cost").unit; }
  [[nodiscard]] const Measure& metric(const std::string& metric_name) const;
};

// The operator's balance as a share of what balancing costs.
double neutrality_gap(const CaseResult& result);

// Who gains and who loses, in money per round. The stakes add up to minus system_cost. Empty for a case whose log lacks
// that metric.
struct Stake {
  std::string party;
  std::vector<double> gains;  // by replication
};
std::vector<Stake> stakes_in(const CaseResult& result);

// Logs of release 0.1.0 lack system_cost, for all rounds or for those before they were extended.
bool all_have_system_cost(const std::vector<CaseResult>& cases);

// The metric that ranks designs: system_cost, of all zones, or balancing_cost where a log lacks that.
std::string cost_to_society(const std::vector<CaseResult>& cases);

struct Comparison {
  std::string name;
  std::size_t baseline = 0;
  std::vector<CaseResult> cases;
  std::vector<std::string> sweep_keys;
  std::vector<std::string> focus;     // the metrics to follow along a sweep
  std::vector<std::string> warnings;  // beside the cases' checks
};

struct CompareOptions {
  std::string baseline;  // empty: the first case
  std::vector<std::string> focus = {};
  std::optional<std::int64_t> first_round = {};  // instead of the burn-in
  std::optional<std::int64_t> end_round = {};
};

CaseResult read_case(const LogFile& log, const std::string& name, const CompareOptions& options = {});
// The cases of several logs are named LOG:CASE.
Comparison compare_logs(const std::vector<std::filesystem::path>& paths, const CompareOptions& options = {});
Comparison compare_cases(const LogFile& log, const CompareOptions& options = {});

}  // namespace brpsim
