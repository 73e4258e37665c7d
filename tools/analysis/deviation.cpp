#include "tools/analysis/deviation.hpp"

#include <algorithm>

#include "agents/learning/best_response.hpp"
#include "agents/learning/learner_table.hpp"
#include "engine/statistics/estimate.hpp"
#include "scenarios/src/model/quantities.hpp"
#include "scenarios/src/simulation/simulation.hpp"

namespace brpsim {
namespace {

constexpr int grid_points = 9;
constexpr int halvings = 7;
static_assert(replays_per_search == 3 + grid_points + 2 * halvings);

struct Replay {
  double position = 0;
  double system_cost = 0;
  std::vector<double> costs;       // per stretch
  std::vector<double> objectives;  // likewise
  PolicyProfile profile = {};
};

// What the deviating party does. With neither, it follows its policy.
struct Conduct {
  std::vector<double> positions = {};  // by lane
  StandIn* stand_in = nullptr;
};

Batch batch_of(const Deviator& deviator, std::uint64_t sample) {
  return {deviator.model.seed | sample, deviator.replications};
}

// For every lane of the batch, the spare ones too.
std::vector<std::size_t> deviating_cells(const Deviator& deviator) {
  const Cells group{deviator.decision.settings->count, batch_of(deviator, 0).width()};
  std::vector<std::size_t> cells;
  for (std::size_t lane = 0; lane < group.width; ++lane)
    cells.push_back(group.at(deviator.members[std::min(lane, deviator.members.size() - 1)], lane));
  return cells;
}

// Plays a round, and notes what each lane's BRP knew and chose in it.
void play_and_profile(Simulation& simulation, const Decision& group, std::span<const std::size_t> cells,
                      std::vector<Replay>& replays, std::int64_t round) {
  simulation.run_to_gate_closure(round);
  const Situation known = group.situation();
  std::vector<PolicyProfile::Figures> figures(replays.size());
  for (std::size_t lane = 0; lane < replays.size(); ++lane) {
    for (std::size_t k = 0; k < observed_names.size(); ++k)
      figures[lane][k] = observed_value(known, static_cast<Observed>(k), group.cells(), cells[lane]);
  }
  simulation.run_until(round + 1);
  const std::size_t hour = known.follows_the_day ? known.clock.part_of_day(round, 24) : 0;
  for (std::size_t lane = 0; lane < replays.size(); ++lane)
    replays[lane].profile.add(figures[lane], hour, known.size_mw * group.choices()[cells[lane]]);
}

// What a BRP's reluctance makes of the imbalance that it expected in the last round, in money.
double unease(const Deviator& deviator, const Decision& group, std::size_t cell) {
  const Situation known = group.situation();
  const double mw = known.size_mw * (group.choices()[cell] + known.forecast.at(cell));
  return deviator.reluctance * mw * mw / 2 * in_hours(deviator.model.period);
}

std::vector<Replay> replay(const Deviator& deviator, AuditSample sample, const Conduct& conduct,
                           std::uint64_t pass = 0) {
  const Model& model = deviator.model;
  const std::int64_t first = model.rounds - deviator.rounds;
  const Batch batch = batch_of(
      deviator, static_cast<std::uint64_t>(sample) + pass * static_cast<std::uint64_t>(AuditSample::next_pass));
  Simulation simulation(model, batch, deviator.states, first);
  Decision& group = simulation.decision(deviator.decision);
  const std::vector<std::size_t> cells = deviating_cells(deviator);
  for (std::size_t lane = 0; lane < conduct.positions.size(); ++lane) group.hold(cells[lane], conduct.positions[lane]);
  if (conduct.stand_in != nullptr) group.hand_over_to(*conduct.stand_in);

  const ByLane<const double> system_cost =
      simulation.readings()[row_of(model, model.zones.size() > 1 ? "total_system_cost" : "system_cost")];
  const bool profiles = sample == AuditSample::valuing && pass == 0 && deviator.decision.brps != nullptr;
  const std::int64_t stretches = std::min<std::int64_t>(Deviation::most_stretches, deviator.rounds);
  const double per_round = 1 / static_cast<double>(deviator.rounds);
  std::vector<Replay> replays(batch.used,
                              {.costs = std::vector<double>(stretches), .objectives = std::vector<double>(stretches)});
  for (std::int64_t stretch = 0; stretch < stretches && !deviator.stop; ++stretch) {
    const std::int64_t from = first + deviator.rounds * stretch / stretches;
    const std::int64_t to = first + deviator.rounds * (stretch + 1) / stretches;
    const double per_round_of_stretch = 1 / static_cast<double>(to - from);
    for (std::int64_t round = from; round < to; ++round) {
      profiles ? play_and_profile(simulation, group, cells, replays, round) : simulation.run_until(round + 1);
      for (std::size_t lane = 0; lane < replays.size(); ++lane) {
        Replay& own = replays[lane];
        const double cost = group.cost(cells[lane]);
        own.position += group.choices()[cells[lane]] * per_round;
        own.system_cost += system_cost[lane] * per_round;
        own.costs[stretch] += cost * per_round_of_stretch;
        own.objectives[stretch] += (group.objective ? group.objective(cells[lane]) : cost) * per_round_of_stretch;
        if (deviator.reluctance > 0)
          own.objectives[stretch] += unease(deviator, group, cells[lane]) * per_round_of_stretch;
      }
    }
  }
  return replays;
}

// The gap multiplies one BRP's gain, and its noise, by their number. So a crowd needs a longer sample.
std::uint64_t valuing_passes(const Deviator& deviator) {
  return std::clamp<std::uint64_t>(deviator.model.zones[deviator.decision.zone].agents() / 8, 1, 6);
}

// A best_response learner takes the BRP's place in the frozen market, and is then frozen too.
StandIn trained_stand_in(const Deviator& deviator, std::int64_t rounds_wanted) {
  Value settings = Value::record();
  settings.set("risk_aversion", Value::of(0));
  settings.set("reluctance", Value::of(deviator.reluctance));
  const auto make = [&] {
    const Batch batch = batch_of(deviator, 0);
    return StandIn(best_response_learner().make(
                       {batch, "", {1, batch.width()}, settings, {deviator.limits.lowest, deviator.limits.highest}}),
                   deviating_cells(deviator));
  };
  StandIn learning = make();
  const std::uint64_t passes = std::clamp<std::int64_t>(rounds_wanted / deviator.rounds, 2, 10);
  for (std::uint64_t pass = 0; pass < passes; ++pass)
    replay(deviator, AuditSample::training, {.stand_in = &learning}, pass);
  settings.set("freeze_from", Value::of(0));
  StandIn frozen = make();
  for (std::size_t lane = 0; lane < frozen.cells().size(); ++lane) {
    State state;
    learning.exchange(StateExchange::saving(state, lane));
    frozen.exchange(StateExchange::restoring(state, lane));
  }
  return frozen;
}

// Moves the objectives in `responsive`, so that they differ from those in `staying` by the mean gain of all passes.
void add_further_passes(const Deviator& deviator, StandIn& stand_in, const std::vector<Replay>& staying,
                        std::vector<Replay>& responsive) {
  for (std::uint64_t pass = 1; pass < valuing_passes(deviator); ++pass) {
    const std::vector<Replay> without = replay(deviator, AuditSample::valuing, {}, pass);
    const std::vector<Replay> with = replay(deviator, AuditSample::valuing, {.stand_in = &stand_in}, pass);
    for (std::size_t lane = 0; lane < with.size(); ++lane) {
      for (std::size_t s = 0; double& objective : responsive[lane].objectives) {
        const double in_this_pass =
            staying[lane].objectives[s] + with[lane].objectives[s] - without[lane].objectives[s];
        objective += (in_this_pass - objective) / static_cast<double>(pass + 1);
        ++s;
      }
    }
  }
}

// A grid over the whole range, then ever finer steps around the best so far. Stepped ladders make the cost too
// jagged for methods that trust a slope or a parabola.
struct Search {
  std::vector<double> positions;
  std::vector<double> costs;

  explicit Search(const Deviator& deviator)
      : positions(deviator.replications.size()), costs(positions.size(), std::numeric_limits<double>::infinity()) {
    const auto [lowest, highest] = deviator.constants;
    const auto try_out = [&](const std::vector<double>& candidates) {
      const std::vector<Replay> replays = replay(deviator, AuditSample::choosing, {.positions = candidates});
      for (std::size_t lane = 0; lane < positions.size(); ++lane) {
        if (mean_of(replays[lane].objectives) >= costs[lane]) continue;
        costs[lane] = mean_of(replays[lane].objectives);
        positions[lane] = candidates[lane];
      }
    };
    double step = (highest - lowest) / (grid_points - 1);
    for (int point = 0; point < grid_points; ++point)
      try_out(std::vector<double>(positions.size(), lowest + point * step));
    for (int halving = 0; halving < halvings; ++halving) {
      step /= 2;
      const std::vector<double> centres = positions;
      for (const double move : {-step, step}) {
        std::vector<double> candidates = centres;
        for (double& candidate : candidates) candidate = std::clamp(candidate + move, lowest, highest);
        try_out(candidates);
      }
    }
  }
};

// A constant throws an informed BRP's knowledge away and hardly ever wins, so for it the search takes fewer rounds.
Search best_constants(const Deviator& deviator) {
  if (deviator.decision.brps == nullptr || !deviator.decision.brps->information) return Search(deviator);
  Deviator brief = deviator;
  brief.rounds = std::min(deviator.rounds, std::max<std::int64_t>(deviator.rounds / 16, 500));
  Search search(brief);
  const std::vector<Replay> in_full = replay(deviator, AuditSample::choosing, {.positions = search.positions});
  for (std::size_t lane = 0; lane < in_full.size(); ++lane) search.costs[lane] = mean_of(in_full[lane].objectives);
  return search;
}

}  // namespace

SearchRange position_limits(const PlacedDecision& brps, SearchRange constants) {
  const DecisionSettings& decision = *brps.settings;
  const GroupSettings& group = *brps.brps;
  const Value& learner = decision.learner;
  if (learner_type(learner).observation == LearnerType::Observation::whole)
    return decision.options.empty() ? SearchRange{std::min(constants.lowest, -1.0), std::max(constants.highest, 1.0)}
                                    : constants;
  const double forecast_sd = group.information ? std::sqrt(group.information->own) * group.error.sd : 0;
  const double more =
      std::abs(learner.number_or("close_forecast", 0)) * (std::abs(group.error.mean) + 4 * forecast_sd) +
      static_cast<double>(learner.items_of("responds_to").size()) * std::max(-constants.lowest, constants.highest);
  return {constants.lowest - more, constants.highest + more};
}

Model frozen_model(Model model) {
  model = final_market(std::move(model));
  for (ZoneModel& zone : model.zones) {
    for (DecisionSettings& decision : zone.decisions) decision.learner.set("freeze_from", Value::of(0));
  }
  return model;
}

Model final_market(Model model) {
  for (ZoneModel& zone : model.zones) {
    for (const Intervention& change : std::exchange(zone.interventions, {})) {
      if (change.design && change.round < model.rounds) zone.design = *change.design;
      if (change.balancing && change.round < model.rounds) zone.balancing = *change.balancing;
    }
  }
  const auto after_last = model.cooperation.lower_bound(model.rounds);
  const Cooperation last = after_last == model.cooperation.begin() ? Cooperation::apart : std::prev(after_last)->second;
  model.cooperation = {{0, last}};
  return model;
}

std::vector<double> quick_gains(const Deviator& deviator) {
  StandIn stand_in = trained_stand_in(deviator, (replays_per_quick_search - 2) * deviator.rounds);
  const std::vector<Replay> staying = replay(deviator, AuditSample::valuing, {}, 1);
  const std::vector<Replay> responding = replay(deviator, AuditSample::valuing, {.stand_in = &stand_in}, 1);
  const bool by_replication = staying.size() >= 4;
  const std::size_t stretches = staying.front().objectives.size();
  std::vector<double> gains(by_replication ? staying.size() : stretches);
  for (std::size_t lane = 0; lane < staying.size(); ++lane) {
    for (std::size_t s = 0; s < stretches; ++s) {
      gains[by_replication ? lane : s] += (staying[lane].objectives[s] - responding[lane].objectives[s]) /
                                          static_cast<double>(by_replication ? stretches : staying.size());
    }
  }
  return gains;
}

std::vector<Deviation> best_deviations(const Deviator& deviator) {
  const Search search = best_constants(deviator);
  const std::vector<Replay> policy = replay(deviator, AuditSample::choosing, {});
  const std::vector<Replay> staying = replay(deviator, AuditSample::valuing, {});
  const std::vector<Replay> constant = replay(deviator, AuditSample::valuing, {.positions = search.positions});
  std::vector<Replay> on_trial;
  std::vector<Replay> responsive;
  if (deviator.decision.brps != nullptr) {
    StandIn stand_in = trained_stand_in(deviator, 10000 * static_cast<std::int64_t>(1 + valuing_passes(deviator) / 2));
    on_trial = replay(deviator, AuditSample::choosing, {.stand_in = &stand_in});
    responsive = replay(deviator, AuditSample::valuing, {.stand_in = &stand_in});
    add_further_passes(deviator, stand_in, staying, responsive);
  }
  std::vector<Deviation> deviations(staying.size());
  for (std::size_t lane = 0; lane < deviations.size(); ++lane) {
    const double to_beat = mean_of(policy[lane].objectives);
    const bool moves = search.costs[lane] < to_beat;
    const bool responds =
        !on_trial.empty() && mean_of(on_trial[lane].objectives) < std::min(to_beat, search.costs[lane]);
    const Replay& best_constant = moves ? constant[lane] : staying[lane];
    const Replay& best = responds ? responsive[lane] : best_constant;
    Deviation& deviation = deviations[lane];
    deviation.position = staying[lane].position;
    deviation.best_position = moves ? search.positions[lane] : deviation.position;
    deviation.system_cost = staying[lane].system_cost;
    deviation.costs = staying[lane].costs;
    deviation.policy = staying[lane].profile;
    deviation.best = best.profile;
    for (std::size_t s = 0; s < deviation.costs.size(); ++s) {
      deviation.gains.push_back(staying[lane].objectives[s] - best.objectives[s]);
      deviation.constant_gains.push_back(staying[lane].objectives[s] - best_constant.objectives[s]);
    }
  }
  return deviations;
}

}  // namespace brpsim
