#include "tools/analysis/strategy_audit.hpp"

#include <algorithm>
#include <array>

#include "agents/gaming/strategy_table.hpp"
#include "engine/parameters/check.hpp"
#include "scenarios/src/experiment/jobs.hpp"
#include "scenarios/src/model/build_gaming.hpp"
#include "scenarios/src/schema/scenario_keys.hpp"
#include "scenarios/src/simulation/simulation.hpp"
#include "tools/analysis/deviation.hpp"

namespace brpsim {
namespace {

constexpr std::size_t measures = 5;
using Observations = std::array<std::vector<double>, measures>;

// Each measure's mean in every replication; a lone replication gives one per stretch of rounds instead.
Observations replay(const Model& model, const StrategySettings& strategy, const std::vector<State>& states,
                    std::int64_t rounds, const std::atomic<bool>& stop) {
  const std::string total = model.is_coupled ? "total_" : "";
  const std::array<std::size_t, measures> rows{
      row_of(model, "profit:" + strategy.parties.name), row_of(model, total + "balancing_cost"),
      row_of(model, total + "brp_cost"), row_of(model, "reserve_exceeded_share"),
      row_of(model, "largest_imbalance_mw")};
  const std::int64_t stretches = states.size() > 1 ? 1 : std::min<std::int64_t>(Deviation::most_stretches, rounds);
  Observations means;
  means.fill(std::vector<double>(states.size() * stretches));
  const std::int64_t first = model.rounds - rounds;
  for (const Job& job : split_into_jobs(model)) {
    const auto own_states = states.begin() + job.replications.front();
    Simulation simulation(model, Batch(model.seed | static_cast<std::uint64_t>(AuditSample::valuing), job.replications),
                          {own_states, own_states + std::ssize(job.replications)}, first);
    for (std::int64_t stretch = 0; stretch < stretches; ++stretch) {
      const std::int64_t from = rounds * stretch / stretches;
      const std::int64_t to = rounds * (stretch + 1) / stretches;
      for (std::int64_t round = from; round < to && !stop; ++round) {
        simulation.run_until(first + round + 1);
        for (std::size_t m = 0; m < measures; ++m) {
          for (std::size_t lane = 0; lane < job.replications.size(); ++lane)
            means[m][job.replications[lane] + stretch] +=
                simulation.readings().row(rows[m])[lane] / static_cast<double>(to - from);
        }
      }
    }
  }
  for (double& profit : means.front()) profit *= static_cast<double>(strategy.parties.count);
  return means;
}

Value probe_keys(const std::string& type, double mw) {
  Value keys = Value::record();
  keys.set("type", Value::of(type));
  keys.set("name", Value::of(type + " (probe)"));
  if (type == "boundary_ramp") {
    // Up and down by that much every hour.
    Value schedule = Value::list();
    for (int hour = 0; hour < 24; ++hour) schedule.items.push_back(Value::of(mw * (12 - std::abs(hour - 12))));
    keys.set("schedule_mw", schedule);
  } else {
    keys.set(type == "import" || type == "export" ? "position_limit_mw" : "mw", Value::of(mw));
  }
  if (type == "real_time") keys.set("mwh", Value::of(2 * mw));
  return check_value(keys, strategy_key());
}

// Empty if the strategy can be tried.
std::string obstacle(const Model& model, const Value& keys) {
  if (model.forward) return "a forward market has no ladder before delivery";
  if (is_border_trade(keys) && !model.foreign) return "there is no foreign_market";
  if (keys.has("schedule_mw") && model.steps == 1) return "a round has one step";
  if (keys.has("direction") && model.balancing.ladders->at(0).up().empty()) return "the ladder has no standing up bids";
  return "";
}

}  // namespace

StrategyAuditor::StrategyAuditor(const Model& model, const std::vector<State>& states, std::int64_t rounds,
                                 double probe_mw)
    : states_(states), rounds_(rounds), ranking_{probe_mw, {}, {}} {
  for (std::size_t s = 0; s < model.strategies.size(); ++s) trials_.push_back({model, s, {}});
  for (const StrategyType& type : strategy_types()) {
    const auto is_of_type = [&](const StrategySettings& own) { return own.keys["type"].text == type.declaration.name; };
    if (std::ranges::none_of(model.strategies, is_of_type)) add_probe(model, type.declaration.name);
  }
}

void StrategyAuditor::add_probe(const Model& model, const std::string& type) {
  const Value keys = probe_keys(type, ranking_.probe_mw);
  if (const std::string reason = obstacle(model, keys); !reason.empty()) {
    ranking_.untried.push_back(type + ": " + reason);
    return;
  }
  Trial& trial = trials_.emplace_back(Trial{model, model.strategies.size(), {}});
  add_strategy(keys, trial.model);
  trial.verdict.is_probe = true;
}

void StrategyAuditor::run_trial(std::size_t index, const std::atomic<bool>& stop) {
  Trial& trial = trials_[index];
  StrategySettings& strategy = trial.model.strategies[trial.strategy];
  strategy.conduct = StrategySettings::Conduct::honest;
  const Observations honest = replay(trial.model, strategy, states_, rounds_, stop);
  strategy.conduct = StrategySettings::Conduct::gaming;
  Observations changes = replay(trial.model, strategy, states_, rounds_, stop);
  StrategyVerdict& verdict = trial.verdict;
  verdict.name = strategy.parties.name;
  verdict.type = strategy.keys["type"].text;
  const std::array<Estimate*, measures> estimates{&verdict.gain, &verdict.balancing_cost, &verdict.brp_cost,
                                                  &verdict.reserve_exceeded_share, &verdict.largest_imbalance_mw};
  for (std::size_t m = 0; m < measures; ++m) {
    std::ranges::transform(changes[m], honest[m], changes[m].begin(), std::minus());
    *estimates[m] = estimate_mean(changes[m]);
  }
}

StrategyRanking StrategyAuditor::ranking() const {
  StrategyRanking ranked = ranking_;
  for (const Trial& trial : trials_) ranked.verdicts.push_back(trial.verdict);
  std::ranges::stable_sort(ranked.verdicts, std::greater(), [](const StrategyVerdict& v) { return v.gain.mean; });
  return ranked;
}

}  // namespace brpsim
