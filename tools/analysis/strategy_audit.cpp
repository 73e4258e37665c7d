#include "tools/analysis/strategy_audit.hpp"

#include <algorithm>
#include <array>

#include "agents/gaming/book_gamer.hpp"
#include "agents/gaming/strategy_table.hpp"
#include "engine/parameters/check.hpp"
#include "scenarios/src/assembly/build_model.hpp"
#include "scenarios/src/experiment/jobs.hpp"
#include "scenarios/src/markets/markets.hpp"
#include "scenarios/src/model/quantities.hpp"
#include "scenarios/src/schema/scenario_keys.hpp"
#include "scenarios/src/simulation/simulation.hpp"
#include "tools/analysis/deviation.hpp"

namespace brpsim {
namespace {

constexpr std::size_t measures = 6;
using Observations = std::array<std::vector<double>, measures>;

// Each measure's mean in every replication; a lone replication gives one per stretch of rounds instead.
Observations replay(const Model& model, std::size_t zone, const Value& keys, Strategy::Conduct conduct,
                    const std::vector<State>& states, std::int64_t rounds, const std::atomic<bool>& stop) {
  const std::string total = model.zones.size() > 1 ? "total_" : "";
  const std::string own = model.zones[zone].suffix();
  const std::array<std::size_t, measures> rows{row_of(model, "profit:" + keys["name"].text + own),
                                               row_of(model, total + "balancing_cost"),
                                               row_of(model, total + "brp_cost"),
                                               row_of(model, "reserve_exceeded_share" + own),
                                               row_of(model, "largest_imbalance_mw" + own),
                                               row_of(model, total + "system_cost")};
  const std::int64_t stretches = states.size() > 1 ? 1 : std::min<std::int64_t>(Deviation::most_stretches, rounds);
  Observations means;
  means.fill(std::vector<double>(states.size() * stretches));
  const std::int64_t first = model.rounds - rounds;
  for (const Job& job : split_into_jobs(model)) {
    const auto own_states = states.begin() + job.replications.front();
    Simulation simulation(model, Batch(model.seed | static_cast<std::uint64_t>(AuditSample::valuing), job.replications),
                          {own_states, own_states + std::ssize(job.replications)}, first);
    for (Strategy* strategy : simulation.zone(zone).all<Strategy>()) {
      if (strategy->name() == keys["name"].text) strategy->conduct = conduct;
    }
    for (std::int64_t stretch = 0; stretch < stretches; ++stretch) {
      const std::int64_t from = rounds * stretch / stretches;
      const std::int64_t to = rounds * (stretch + 1) / stretches;
      for (std::int64_t round = from; round < to && !stop; ++round) {
        simulation.run_until(first + round + 1);
        for (std::size_t m = 0; m < measures; ++m) {
          for (std::size_t lane = 0; lane < job.replications.size(); ++lane)
            means[m][job.replications[lane] + stretch] +=
                simulation.readings()[rows[m]][lane] / static_cast<double>(to - from);
        }
      }
    }
  }
  for (double& profit : means.front()) profit *= keys["count"].number;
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
  return check_value(keys, strategy_declaration(options_key()));
}

// Empty if the strategy can be tried.
std::string obstacle(const Value& keys, const Value& zone_keys, const MeritOrder& up_bids, std::size_t steps) {
  if (is_border_trade(keys) && !zone_keys.has("foreign_market")) return "there is no foreign_market";
  if (keys.has("schedule_mw") && steps == 1) return "a round has one step";
  if (keys.has("direction") && up_bids.empty()) return "the ladder has no standing up bids";
  return "";
}

}  // namespace

StrategyAuditor::StrategyAuditor(const Experiment& experiment, std::size_t case_index, const Model& model,
                                 const std::vector<State>& states, std::int64_t rounds, double probe_mw)
    : states_(states), rounds_(rounds), ranking_{probe_mw, {}, {}} {
  const Value settings = experiment.settings_of(case_index);
  for (std::size_t z = 0; z < model.zones.size(); ++z) {
    const std::vector<Value>& own = keys_of_zone(settings, z).items_of("strategies");
    for (Value keys : own) {
      if (!keys.has("name")) keys.set("name", keys["type"]);
      trials_.push_back({.model = model, .zone = z, .keys = keys, .verdict = {}});
    }
    const MeritOrder& up_bids = model.zones[z].balancing.ladders->at(0).up();
    for (const StrategyType& type : strategy_types()) {
      const std::string& name = type.declaration.name;
      if (std::ranges::any_of(own, [&](const Value& keys) { return keys["type"].text == name; })) continue;
      Value keys = probe_keys(name, probe_mw);
      if (needs_book(keys) && intraday_book_of(keys_of_zone(settings, z)) == nullptr) continue;
      if (const std::string reason = obstacle(keys, keys_of_zone(settings, z), up_bids, model.steps); !reason.empty()) {
        ranking_.untried.push_back(model.zones[z].address(name) + ": " + reason);
        continue;
      }
      if (keys.has("direction")) keys.set("price", Value::of(up_bids.steps().front().price));
      const auto add_probe = [&](Value& scenario) {
        Value with_probe = Value::list(own);
        with_probe.items.push_back(keys);
        keys_of_zone(scenario, z).set("strategies", with_probe);
      };
      Trial& trial = trials_.emplace_back(Trial{frozen_model(experiment.model(case_index, add_probe)), z, keys, {}});
      trial.model.rounds = model.rounds;
      trial.model.replications = model.replications;
      trial.verdict.is_probe = true;
    }
  }
}

void StrategyAuditor::run_trial(std::size_t index, const std::atomic<bool>& stop) {
  Trial& trial = trials_[index];
  const auto replay_when = [&](Strategy::Conduct conduct) {
    return replay(trial.model, trial.zone, trial.keys, conduct, states_, rounds_, stop);
  };
  const Observations honest = replay_when(Strategy::Conduct::honest);
  Observations changes = replay_when(Strategy::Conduct::gaming);
  StrategyVerdict& verdict = trial.verdict;
  verdict.name = trial.model.zones[trial.zone].address(trial.keys["name"].text);
  verdict.type = trial.keys["type"].text;
  const std::array<Estimate*, measures> estimates{&verdict.gain,
                                                  &verdict.balancing_cost,
                                                  &verdict.brp_cost,
                                                  &verdict.reserve_exceeded_share,
                                                  &verdict.largest_imbalance_mw,
                                                  &verdict.system_cost};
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
