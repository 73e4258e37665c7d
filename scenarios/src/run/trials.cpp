#include "scenarios/src/run/trials.hpp"

#include <chrono>
#include <cmath>

#include "engine/store/compression.hpp"
#include "scenarios/src/assembly/build_model.hpp"
#include "scenarios/src/experiment/jobs.hpp"
#include "scenarios/src/log/columns.hpp"
#include "scenarios/src/run/footprint.hpp"
#include "scenarios/src/simulation/simulation.hpp"

namespace brpsim {
namespace {

constexpr std::size_t most_trials = 8;

// The same market with at most this many parties in a group.
Model shrunk(const Experiment& experiment, std::size_t case_index, double most_members) {
  return experiment.model(case_index, [&](Value& scenario) {
    for (std::size_t z = 0; z <= scenario.items_of("zones").size(); ++z) {
      Value& keys = keys_of_zone(scenario, z);
      keys.erase("interventions");
      for (const char* kind : {"brps", "strategies"}) {
        for (std::size_t g = 0; g < keys.items_of(kind).size(); ++g) {
          Value& members = *keys.find(kind)->items[g].find("count");
          members.number = std::min(members.number, std::floor(most_members));
        }
      }
    }
  });
}

// Stops at the last round or after about this long, and returns the time taken.
double run_briefly(Simulation& simulation, std::int64_t rounds, double seconds) {
  const auto start = std::chrono::steady_clock::now();
  std::chrono::duration<double> taken{};
  while (simulation.rounds_done() < rounds && taken.count() < seconds) {
    simulation.run_until(
        std::min(rounds, simulation.rounds_done() + std::min<std::int64_t>(simulation.rounds_done() + 1, 8)));
    taken = std::chrono::steady_clock::now() - start;
  }
  return taken.count();
}

double share_kept(const std::vector<std::vector<double>>& chunks) {
  double before = 0;
  double after = 0;
  for (const std::vector<double>& chunk : chunks) {
    if (chunk.empty()) continue;
    before += count(chunk.size() * sizeof(double));
    after += count(compress_chunk(chunk).size());
  }
  return before > after ? after / before : 1;
}

StoredKinds try_compression(const Model& model) {
  const std::vector<LogColumn> columns = columns_of(model);
  std::vector<std::vector<double>> by_round(columns.size());
  std::vector<std::vector<double>> by_agent(3);
  Simulation simulation(model, Batch(model.seed, {0}));
  simulation.observe([&](std::int64_t) {
    for (std::size_t c = 0; c < columns.size(); ++c) {
      if (!columns[c].per_agent()) by_round[c].push_back(simulation.readings()[columns[c].reading][0]);
    }
    if (model.log_level != LogLevel::agents) return;
    for (const BrpGroup* group : simulation.brps()) {
      std::size_t column = 0;
      for (const ByCell<const double> values : {group->positions(), group->imbalances_mw(), group->costs()})
        std::copy_n(values.begin(), group->cells().size(), std::back_inserter(by_agent[column++]));
    }
  });
  run_briefly(simulation, std::min<std::int64_t>(model.rounds, 4096), 0.1);

  std::vector<double> parties;
  std::vector<double> history;
  for (const auto& [name, values] : simulation.save(0))
    std::ranges::copy(values, std::back_inserter(name.starts_with("history/") ? history : parties));
  // Tables that are still nearly empty will fill with floats, which take half of the doubles that they are stored as.
  const double least_of_parties = simulation.rounds_done() < model.rounds ? 0.5 : 0;
  return {share_kept(by_round), share_kept(by_agent), std::max(least_of_parties, share_kept({parties})),
          share_kept({history})};
}

}  // namespace

double estimate_seconds(const Experiment& experiment, std::size_t threads) {
  constexpr double logged_bytes_per_second = 150e6;
  constexpr double most_trial_bytes = 20e6;
  const std::size_t cases = experiment.cases().size();
  const std::size_t trials = std::min(cases, most_trials);
  double seconds = 0;
  double jobs = 0;
  for (std::size_t trial = 0; trial < trials; ++trial) {
    const CaseInfo& info = experiment.cases()[trial * cases / trials];
    const double members = most_trial_bytes * count(info.agents) / info.size.lane;
    const Model model = shrunk(experiment, trial * cases / trials, std::clamp(members, 512.0, 20000.0));
    const std::size_t width = batch_width(info, info.replications, 1);
    const double batches = std::ceil(count(info.replications) / count(width));
    jobs += batches;
    Simulation simulation(model, Batch(model.seed, first_replications(width)));
    const double taken = run_briefly(simulation, model.rounds, 0.03);
    seconds += taken * static_cast<double>(model.rounds) / static_cast<double>(simulation.rounds_done()) * batches *
               count(info.agents) / count(model.agents());
  }
  const double scale = count(cases) / count(trials);
  return (seconds * scale + estimate_footprint(experiment, {}).log_bytes / logged_bytes_per_second) /
         std::min(count(threads), jobs * scale);
}

StoredKinds estimate_compression(const Experiment& experiment) {
  constexpr std::array kinds{&StoredKinds::round_columns, &StoredKinds::agent_columns, &StoredKinds::parties,
                             &StoredKinds::history};
  const std::size_t cases = experiment.cases().size();
  const std::size_t trials = std::min(cases, most_trials);
  StoredKinds before;
  StoredKinds after;
  for (std::size_t trial = 0; trial < trials; ++trial) {
    const CaseInfo& info = experiment.cases()[trial * cases / trials];
    const StoredKinds kept = try_compression(shrunk(experiment, trial * cases / trials, 64));
    for (const auto kind : kinds) {
      before.*kind += count(info.replications) * info.size.stored.*kind;
      after.*kind += count(info.replications) * info.size.stored.*kind * kept.*kind;
    }
  }
  for (const auto kind : kinds) after.*kind = before.*kind > 0 ? after.*kind / before.*kind : 1;
  return after;
}

}  // namespace brpsim
