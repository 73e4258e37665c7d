#include "tools/analysis/audit.hpp"

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "engine/parallel/pool.hpp"
#include "scenarios/src/experiment/jobs.hpp"
#include "scenarios/src/experiment/stored_scenario.hpp"
#include "scenarios/src/log/saved_states.hpp"
#include "scenarios/src/model/naming.hpp"
#include "tools/analysis/comparison.hpp"
#include "tools/analysis/deviation.hpp"

namespace brpsim {
namespace {

// Members of a group end with different policies. Over all replications, this many of them are audited.
constexpr std::size_t members_wanted = 16;
constexpr double agent_steps_per_case = 1e9;

// A round's work, in agent-steps. A strategy's party takes about as long in each step as 30 BRPs in a round.
std::size_t work_per_round(const Model& model) {
  std::size_t work = model.agents();
  for (const StrategySettings& strategy : model.strategies) work += 30 * strategy.parties.count * model.steps;
  for (const Model& zone : model.further_zones) work += work_per_round(zone) + 100 * model.steps;
  return work;
}

class CaseAuditor {
 public:
  CaseAuditor(const LogFile& log, const std::string& name, const Model& model, const AuditOptions& options)
      : model_(frozen_model(model)), options_(options) {
    audit_.name = name;
    const CaseResult result = read_case(log, name);
    audit_.brp_cost = result.metric("brp_cost").estimate;
    for (std::size_t row = 0; row < result.replications; ++row) states_.push_back(read_final_state(log, name, row));
    model_.replications = states_.size();
    std::size_t searches = 0;
    for (const GroupSettings& group : model_.groups) {
      add_group(group, result.metric("abs_system_imbalance_mw").estimate.mean);
      searches += members_audited(group);
    }
    const auto steps_per_round =
        static_cast<double>(searches * replays_per_search * states_.size() * work_per_round(model));
    const std::int64_t affordable = std::max<std::int64_t>(500, std::llround(agent_steps_per_case / steps_per_round));
    audit_.rounds = options.rounds.value_or(std::min({affordable, options.most_rounds, model.rounds - model.burn_in}));
    // A sample longer than the run goes on from its end, where recorded series start over.
    model_.rounds = std::max(model_.rounds, audit_.rounds);
  }

  std::optional<CaseAudit> run(double probe_mw, const std::function<bool(double)>& keep_going) {
    struct Search {
      std::size_t group, turn;
      std::vector<std::uint32_t> replications;
    };
    std::vector<Search> searches;
    for (std::size_t g = 0; g < model_.groups.size(); ++g) {
      found_.emplace_back(members_audited(model_.groups[g]), std::vector<Deviation>(states_.size()));
      for (std::size_t turn = 0; turn < found_[g].size(); ++turn) {
        for (Job& job : split_into_jobs(model_)) {
          searches.push_back({g, turn, std::move(job.replications)});
        }
      }
    }
    std::optional<StrategyAuditor> strategies;
    if (options_.ranks_strategies) strategies.emplace(model_, states_, audit_.rounds, probe_mw);
    const std::size_t trials = strategies ? strategies->trials() : 0;
    std::atomic<bool> stop = false;
    std::atomic<std::size_t> done = 0;
    const auto work = [&](std::size_t index) {
      if (strategies && index < trials) {
        strategies->run_trial(index, stop);
      } else {
        const Search& next = searches[index - trials];
        search(next.group, next.turn, next.replications, stop);
      }
      ++done;
    };
    const auto on_tick = [&] {
      if (!keep_going(static_cast<double>(done) / static_cast<double>(trials + searches.size()))) stop = true;
    };
    run_jobs(trials + searches.size(), work, {options_.threads, on_tick}, stop);
    if (stop) return std::nullopt;
    summarise();
    if (strategies) audit_.strategies = strategies->ranking();
    return audit_;
  }

 private:
  [[nodiscard]] std::size_t members_audited(const GroupSettings& group) const {
    return std::min(group.count, (members_wanted + states_.size() - 1) / states_.size());
  }

  void add_group(const GroupSettings& group, double typical_imbalance_mw) {
    std::vector<double> reach = group.options;
    if (reach.size() < 2) {
      // Far enough to offset the system's imbalance or to outweigh its own error, but within its size.
      const double position = group.learner.number_or("position", 0);
      const double wide =
          std::abs(position) + std::abs(group.error.mean) + 4 * group.error.sd + typical_imbalance_mw / group.size_mw;
      reach.insert(reach.end(), {position, -std::clamp(wide, 0.02, 1.0), std::clamp(wide, 0.02, 1.0)});
    }
    if (group.learner.has("position")) reach.push_back(group.learner["position"].number);
    if (options_.range) reach.insert(reach.end(), {-*options_.range, *options_.range});
    GroupAudit& added = audit_.groups.emplace_back();
    added.name = group.name;
    added.count = group.count;
    added.lowest = std::ranges::min(reach);
    added.highest = std::ranges::max(reach);
  }

  void search(std::size_t g, std::size_t turn, const std::vector<std::uint32_t>& replications,
              const std::atomic<bool>& stop) {
    std::vector<State> states;
    std::vector<std::size_t> members;
    for (const std::uint32_t replication : replications) {
      states.push_back(states_.at(replication));
      members.push_back((replication * found_[g].size() + turn) % model_.groups[g].count);
    }
    std::vector<Deviation> deviations = best_deviations({model_, replications, states, g, members, audit_.rounds, stop},
                                                        audit_.groups[g].lowest, audit_.groups[g].highest);
    for (std::size_t lane = 0; lane < replications.size(); ++lane)
      found_[g][turn][replications[lane]] = std::move(deviations[lane]);
  }

  // One per replication; a lone replication gives one per stretch of rounds instead.
  [[nodiscard]] std::vector<double> observations(std::size_t g, std::vector<double> Deviation::*values) const {
    std::vector<double> sums;
    for (const std::vector<Deviation>& turn : found_[g]) {
      std::vector<double> own = turn.front().*values;
      if (turn.size() > 1) {
        own.resize(turn.size());
        std::ranges::transform(turn, own.begin(),
                               [&](const Deviation& deviation) { return mean_of(deviation.*values); });
      }
      sums.resize(own.size());
      for (std::size_t i = 0; i < own.size(); ++i) sums[i] += own[i] / static_cast<double>(found_[g].size());
    }
    return sums;
  }

  void summarise() {
    std::vector<double> gaps;
    for (std::size_t g = 0; g < audit_.groups.size(); ++g) {
      GroupAudit& group = audit_.groups[g];
      const std::vector<double> gains = observations(g, &Deviation::gains);
      group.gain = estimate_mean(gains);
      group.cost = estimate_mean(observations(g, &Deviation::costs));
      gaps.resize(gains.size());
      for (std::size_t i = 0; i < gains.size(); ++i) gaps[i] += static_cast<double>(group.count) * gains[i];
      const auto audited = static_cast<double>(found_[g].size() * states_.size());
      for (const std::vector<Deviation>& turn : found_[g]) {
        for (const Deviation& deviation : turn) {
          group.position += deviation.position / audited;
          group.best_position += deviation.best_position / audited;
        }
      }
    }
    audit_.nash_gap = estimate_mean(gaps);
  }

  Model model_;
  const AuditOptions& options_;
  std::vector<State> states_;
  std::vector<std::vector<std::vector<Deviation>>> found_;  // [group][turn][replication]
  CaseAudit audit_;
};

}  // namespace

std::optional<Audit> audit_log(const LogFile& log, const AuditOptions& options) {
  log.require_complete();
  const StoredScenario stored(log);
  const Experiment experiment = stored.finished_experiment();
  const std::vector<std::string> names = names_of(experiment.cases());
  std::vector<std::size_t> chosen;
  for (const std::string& name : options.cases.empty() ? names : options.cases) {
    chosen.push_back(options.cases.empty() ? chosen.size() : index_of_name(Value::of(name), names, "case"));
  }
  Audit audit{experiment.settings()["currency"].text, {}};
  const double probe_mw = options.probe_mw.value_or(
      std::max(1.0, std::round(read_case(log, names.front()).metric("abs_system_imbalance_mw").estimate.mean / 2)));
  for (const std::size_t index : chosen) {
    const auto keep_going = [&](double share) {
      return !options.keep_going ||
             options.keep_going((static_cast<double>(audit.cases.size()) + share) / static_cast<double>(chosen.size()));
    };
    std::optional<CaseAudit> result =
        CaseAuditor(log, names[index], experiment.model(index), options).run(probe_mw, keep_going);
    if (!result || !keep_going(1)) return std::nullopt;
    audit.cases.push_back(std::move(*result));
  }
  return audit;
}

}  // namespace brpsim
