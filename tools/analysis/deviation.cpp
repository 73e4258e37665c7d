#include "tools/analysis/deviation.hpp"

#include <algorithm>

#include "engine/statistics/estimate.hpp"
#include "scenarios/src/simulation/simulation.hpp"

namespace brpsim {
namespace {

constexpr int grid_points = 9;
constexpr int halvings = 7;
static_assert(replays_per_search == 3 + grid_points + 2 * halvings);

struct Replay {
  double position = 0;
  std::vector<double> costs;       // per stretch
  std::vector<double> objectives;  // likewise
};

// With no positions, each party follows its policy.
std::vector<Replay> replay(const Deviator& deviator, AuditSample sample, const std::vector<double>& positions) {
  const std::int64_t first = deviator.model.rounds - deviator.rounds;
  const Batch batch(deviator.model.seed | static_cast<std::uint64_t>(sample), deviator.replications);
  Simulation simulation(deviator.model, batch, deviator.states, first);
  Decision& group = simulation.decision(deviator.decision);
  const auto cell = [&](std::size_t lane) { return group.cells().at(deviator.members[lane], lane); };
  for (std::size_t lane = 0; lane < positions.size(); ++lane) group.hold(cell(lane), positions[lane]);

  const std::int64_t stretches = std::min<std::int64_t>(Deviation::most_stretches, deviator.rounds);
  const double per_round = 1 / static_cast<double>(deviator.rounds);
  std::vector<Replay> replays(batch.used, {0, std::vector<double>(stretches), std::vector<double>(stretches)});
  std::int64_t stretch = 0;
  double per_round_of_stretch = 0;
  simulation.observe([&](std::int64_t) {
    for (std::size_t lane = 0; lane < replays.size(); ++lane) {
      replays[lane].position += group.choices()[cell(lane)] * per_round;
      const double cost = group.cost(cell(lane));
      replays[lane].costs[stretch] += cost * per_round_of_stretch;
      replays[lane].objectives[stretch] +=
          (group.objective ? group.objective(cell(lane)) : cost) * per_round_of_stretch;
    }
  });
  for (; stretch < stretches && !deviator.stop; ++stretch) {
    const std::int64_t from = deviator.rounds * stretch / stretches;
    const std::int64_t to = deviator.rounds * (stretch + 1) / stretches;
    per_round_of_stretch = 1 / static_cast<double>(to - from);
    simulation.run_until(first + to);
  }
  return replays;
}

// A grid over the whole range, then ever finer steps around the best so far. Stepped ladders make the cost too
// jagged for methods that trust a slope or a parabola.
struct Search {
  std::vector<double> positions;
  std::vector<double> costs;

  Search(const Deviator& deviator, double lowest, double highest)
      : positions(deviator.replications.size()), costs(positions.size(), std::numeric_limits<double>::infinity()) {
    const auto try_out = [&](const std::vector<double>& candidates) {
      const std::vector<Replay> replays = replay(deviator, AuditSample::choosing, candidates);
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

}  // namespace

Model frozen_model(Model model) {
  for (ZoneModel& zone : model.zones) {
    for (const Intervention& change : std::exchange(zone.interventions, {})) {
      if (change.design && change.round < model.rounds) zone.design = *change.design;
      if (change.balancing && change.round < model.rounds) zone.balancing = *change.balancing;
    }
    for (DecisionSettings& decision : zone.decisions) decision.learner.set("freeze_from", Value::of(0));
  }
  const auto after_last = model.cooperation.lower_bound(model.rounds);
  const Cooperation last = after_last == model.cooperation.begin() ? Cooperation::apart : std::prev(after_last)->second;
  model.cooperation = {{0, last}};
  return model;
}

std::vector<Deviation> best_deviations(const Deviator& deviator, double lowest, double highest) {
  const Search search(deviator, lowest, highest);
  const std::vector<Replay> policy = replay(deviator, AuditSample::choosing, {});
  const std::vector<Replay> staying = replay(deviator, AuditSample::valuing, {});
  const std::vector<Replay> moving = replay(deviator, AuditSample::valuing, search.positions);
  std::vector<Deviation> deviations(staying.size());
  for (std::size_t lane = 0; lane < deviations.size(); ++lane) {
    const bool moves = search.costs[lane] < mean_of(policy[lane].objectives);
    Deviation& deviation = deviations[lane];
    deviation.position = staying[lane].position;
    deviation.best_position = moves ? search.positions[lane] : deviation.position;
    deviation.costs = staying[lane].costs;
    for (std::size_t s = 0; s < deviation.costs.size(); ++s) {
      deviation.gains.push_back(moves ? staying[lane].objectives[s] - moving[lane].objectives[s] : 0);
    }
  }
  return deviations;
}

}  // namespace brpsim
