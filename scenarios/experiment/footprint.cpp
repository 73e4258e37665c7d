#include "scenarios/experiment/footprint.hpp"

#include <chrono>

#include "scenarios/experiment/jobs.hpp"
#include "scenarios/log/columns.hpp"
#include "scenarios/simulation/simulation.hpp"

namespace brpsim {
namespace {

double count(std::size_t value) { return static_cast<double>(value); }

// The same market with at most this many BRPs in a group, so that measuring it is quick whatever its size.
Model shrunk(Model model, std::size_t most_members) {
  for (GroupSettings& group : model.groups) group.count = std::min(group.count, most_members);
  model.interventions.clear();
  return model;
}

// The numbers in one replication's saved state at the end of the run.
double state_size(const Model& model) {
  const Model small = shrunk(model, 1);
  const State state = Simulation(small, Batch(0, {0})).save(0);
  double size = 0;
  for (const GroupSettings& group : model.groups) {
    const std::string prefix = "brps/" + group.name + "/";
    for (auto field = state.lower_bound(prefix); field != state.end() && field->first.starts_with(prefix); ++field) {
      size += count(field->second.size() * group.count);
    }
  }
  return size;
}

double history_size(const Model& model) {
  double rows = count(quantities_of(model).size());
  for (const std::size_t options : policy_sizes(model)) rows += count(options);
  return rows * static_cast<double>(std::min(2 * Trace::most_blocks, model.rounds / Trace::shortest_block + 2));
}

}  // namespace

Footprint estimate_footprint(const Experiment& experiment, std::size_t threads) {
  constexpr double program_bytes = 30e6;
  constexpr double working_bytes_per_cell = 100;  // positions, draws, imbalances and costs
  constexpr double structure_bytes_per_case = 40e3;
  Footprint footprint;
  double largest_job_bytes = 0;
  std::size_t job_count = 0;
  for (std::size_t index = 0; index < experiment.cases().size(); ++index) {
    const Model model = experiment.model(index);
    const std::vector<Job> jobs = split_into_jobs(model);
    job_count += jobs.size();
    const double state = state_size(model);
    const double history = history_size(model);
    double buffered = 0;
    double logged = state + 2 * history;
    for (const LogColumn& column : columns_of(model)) {
      buffered += count(column.chunk_rows * column.row_size);
      logged += count(logged_rows(model)) * count(column.row_size);
    }
    const double lane_bytes = 4 * state + working_bytes_per_cell * count(model.agents()) + 8 * (history + buffered);
    const double saving_bytes = 4 * 8 * (state + history);
    const double width = count(Batch(0, jobs.front().replications).width());
    largest_job_bytes = std::max(largest_job_bytes, width * lane_bytes + saving_bytes);
    footprint.agent_steps += count(model.replications * model.agents()) * static_cast<double>(model.rounds);
    footprint.log_bytes += 8 * logged * count(model.replications) + structure_bytes_per_case;
  }
  footprint.memory_bytes = program_bytes + count(std::min(threads, job_count)) * largest_job_bytes;
  return footprint;
}

double estimate_seconds(const Experiment& experiment, std::size_t threads) {
  using Clock = std::chrono::steady_clock;
  constexpr std::size_t most_trials = 8;
  constexpr double logged_bytes_per_second = 150e6;
  const std::size_t cases = experiment.cases().size();
  const std::size_t trials = std::min(cases, most_trials);
  double seconds = 0;
  std::size_t job_count = 0;
  for (std::size_t trial = 0; trial < trials; ++trial) {
    const Model whole = experiment.model(trial * cases / trials);
    const Model model = shrunk(whole, 20000);
    const std::vector<Job> jobs = split_into_jobs(model);
    job_count += jobs.size();
    Simulation simulation(model, Batch(model.seed, jobs.front().replications));
    const Clock::time_point start = Clock::now();
    std::chrono::duration<double> taken{};
    while (simulation.rounds_done() < model.rounds && taken.count() < 0.03) {
      simulation.run_until(std::min(model.rounds, simulation.rounds_done() + 8));
      taken = Clock::now() - start;
    }
    seconds += taken.count() * static_cast<double>(model.rounds) / static_cast<double>(simulation.rounds_done()) *
               count(jobs.size()) * count(whole.agents()) / count(model.agents());
  }
  seconds =
      seconds * count(cases) / count(trials) + estimate_footprint(experiment, 1).log_bytes / logged_bytes_per_second;
  return seconds / count(std::min(threads, job_count * cases / trials));
}

}  // namespace brpsim
