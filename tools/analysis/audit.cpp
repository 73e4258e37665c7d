#include "tools/analysis/audit.hpp"

#include <fmt/format.h>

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

// A round's work, in agent-steps. Any other party takes about as long as 30 BRPs, in each step if it acts in them.
std::size_t work_per_round(const Model& model) {
  std::size_t work = (model.zones.size() - 1) * 100 * model.steps;
  for (const PlacedDecision& decision : decisions_of(model)) {
    const std::size_t steps = decision.settings->stage == Stage::gate_closure ? model.steps : 1;
    work += decision.settings->count * (decision.brps != nullptr ? 1 : 30 * steps);
  }
  return work;
}

std::string best_deviation_in_words(const GroupAudit& group, const std::string& currency) {
  if (!group.gains_clearly) return "nothing that was tried does clearly better";
  if (group.is_brp) return describe_difference(group.policy, group.best, currency);
  return fmt::format("always chooses a {} of {:.3g}, not {:.3g} on average", group.choice, group.best_position,
                     group.position);
}

class CaseAuditor {
 public:
  CaseAuditor(const LogFile& log, const Experiment& experiment, std::size_t index, const AuditOptions& options)
      : experiment_(experiment), index_(index), model_(frozen_model(experiment.model(index))), options_(options) {
    const std::string& name = audit_.name = experiment.cases()[index].name;
    const CaseResult result = read_case(log, name);
    audit_.rounds_a_year = result.rounds_a_year;
    audit_.brp_cost = result.metric("brp_cost").estimate;
    for (std::size_t row = 0; row < result.replications; ++row) states_.push_back(read_final_state(log, name, row));
    model_.replications = states_.size();
    std::size_t searches = 0;
    for (const PlacedDecision& decision : decisions_of(model_)) {
      if (decision.brps == nullptr && decision.settings->options.size() < 2) {
        audit_.not_searched.push_back(decision.address);
        continue;
      }
      add_group(decision,
                result.metric("abs_system_imbalance_mw" + model_.zones[decision.zone].suffix()).estimate.mean);
      searches += members_audited(decision);
    }
    const auto steps_per_round =
        static_cast<double>(searches * replays_per_search * states_.size() * work_per_round(model_));
    const std::int64_t affordable = std::max<std::int64_t>(500, std::llround(agent_steps_per_case / steps_per_round));
    audit_.rounds =
        options.rounds.value_or(std::min({affordable, options.most_rounds, model_.rounds - model_.burn_in}));
    // A sample longer than the run goes on from its end, where recorded series start over.
    model_.rounds = std::max(model_.rounds, audit_.rounds);
  }

  std::optional<CaseAudit> run(double probe_mw, const std::function<bool(double)>& keep_going) {
    struct Search {
      std::size_t group, turn;
      std::vector<std::uint32_t> replications;
    };
    std::vector<Search> searches;
    for (std::size_t g = 0; g < decisions_.size(); ++g) {
      found_.emplace_back(members_audited(decisions_[g]), std::vector<Deviation>(states_.size()));
      for (std::size_t turn = 0; turn < found_[g].size(); ++turn) {
        for (Job& job : split_into_jobs(model_)) {
          searches.push_back({g, turn, std::move(job.replications)});
        }
      }
    }
    std::optional<StrategyAuditor> strategies;
    if (options_.ranks_strategies) strategies.emplace(experiment_, index_, model_, states_, audit_.rounds, probe_mw);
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
  [[nodiscard]] std::size_t members_audited(const PlacedDecision& decision) const {
    return std::min(decision.settings->count, (members_wanted + states_.size() - 1) / states_.size());
  }

  void add_group(const PlacedDecision& placed, double typical_imbalance_mw) {
    const DecisionSettings& decision = *decisions_.emplace_back(placed).settings;
    std::vector<double> reach = decision.options;
    if (reach.size() < 2) {
      // Far enough to offset the system's imbalance or to outweigh its own error, but within its size.
      const GroupSettings& group = *placed.brps;
      const double position = decision.learner.number_or("position", 0);
      const double wide =
          std::abs(position) + std::abs(group.error.mean) + 4 * group.error.sd + typical_imbalance_mw / group.size_mw;
      reach.insert(reach.end(), {position, -std::clamp(wide, 0.02, 1.0), std::clamp(wide, 0.02, 1.0)});
    }
    if (decision.learner.has("position")) reach.push_back(decision.learner["position"].number);
    if (options_.range && placed.brps != nullptr) reach.insert(reach.end(), {-*options_.range, *options_.range});
    GroupAudit& added = audit_.groups.emplace_back();
    added.name = placed.address;
    added.choice = decision.choice;
    added.is_brp = placed.brps != nullptr;
    added.is_risk_averse = decision.is_cautious();
    added.count = decision.count * static_cast<std::size_t>(decision.represents);
    added.lowest = std::ranges::min(reach);
    added.highest = std::ranges::max(reach);
    limits_.push_back(placed.brps != nullptr ? position_limits(placed, {added.lowest, added.highest}) : SearchRange());
  }

  void search(std::size_t g, std::size_t turn, const std::vector<std::uint32_t>& replications,
              const std::atomic<bool>& stop) {
    std::vector<State> states;
    std::vector<std::size_t> members;
    for (const std::uint32_t replication : replications) {
      states.push_back(states_.at(replication));
      members.push_back((replication * found_[g].size() + turn) % decisions_[g].settings->count);
    }
    std::vector<Deviation> deviations =
        best_deviations({.model = model_,
                         .replications = replications,
                         .states = states,
                         .decision = decisions_[g],
                         .members = members,
                         .constants = {audit_.groups[g].lowest, audit_.groups[g].highest},
                         .limits = limits_[g],
                         .rounds = audit_.rounds,
                         .stop = stop});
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
    std::vector<double> brp_gaps;
    std::vector<double> constant_gaps;
    for (std::size_t g = 0; g < audit_.groups.size(); ++g) {
      GroupAudit& group = audit_.groups[g];
      const std::vector<double> gains = observations(g, &Deviation::gains);
      const std::vector<double> constant_gains = observations(g, &Deviation::constant_gains);
      group.gain = estimate_mean(gains);
      group.constant_gain = estimate_mean(constant_gains);
      group.cost = estimate_mean(observations(g, &Deviation::costs));
      gaps.resize(gains.size());
      brp_gaps.resize(gains.size());
      constant_gaps.resize(gains.size());
      for (std::size_t i = 0; i < gains.size(); ++i) {
        gaps[i] += static_cast<double>(group.count) * gains[i];
        constant_gaps[i] += static_cast<double>(group.count) * constant_gains[i];
        if (group.is_brp) brp_gaps[i] += static_cast<double>(group.count) * gains[i];
      }
      const auto audited = static_cast<double>(found_[g].size() * states_.size());
      for (const std::vector<Deviation>& turn : found_[g]) {
        for (const Deviation& deviation : turn) {
          group.position += deviation.position / audited;
          group.best_position += deviation.best_position / audited;
          group.policy.add(deviation.policy);
          group.best.add(deviation.best);
          if (g == 0) audit_.system_cost += deviation.system_cost / audited;
        }
      }
      const double to_matter = std::min(0.001 * std::abs(audit_.system_cost) / static_cast<double>(group.count),
                                        0.1 * std::abs(group.cost.mean));
      group.gains_clearly = group.gain.mean > std::max(to_matter, 1e-9) && group.gain.excludes_zero();
      group.best_deviation = best_deviation_in_words(group, model_.currency);
    }
    audit_.nash_gap = estimate_mean(gaps);
    audit_.brp_nash_gap = estimate_mean(brp_gaps);
    audit_.constant_nash_gap = estimate_mean(constant_gaps);
  }

  const Experiment& experiment_;
  std::size_t index_;
  Model model_;
  std::vector<PlacedDecision> decisions_;  // those that are searched
  std::vector<SearchRange> limits_;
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
    std::optional<CaseAudit> result = CaseAuditor(log, experiment, index, options).run(probe_mw, keep_going);
    if (!result || !keep_going(1)) return std::nullopt;
    audit.cases.push_back(std::move(*result));
  }
  return audit;
}

}  // namespace brpsim
