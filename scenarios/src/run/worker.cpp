#include "scenarios/src/run/worker.hpp"

#include <algorithm>

#include "engine/parallel/pool.hpp"
#include "scenarios/src/log/recorder.hpp"

namespace brpsim {

Worker::Worker(const Experiment& experiment, const WorkFolder& folder, const RunOptions& options, int generation,
               const Team& team)
    : experiment_(experiment),
      folder_(folder),
      options_(options),
      generation_(generation),
      share_{team.rank(), team.size()},
      journal_(folder.journal(generation, team.rank())) {
  mark_journal(journal_, experiment);
}

void Worker::work(const LogScope& scope, const ProgressIndex& progress) {
  const std::size_t cases = experiment_.cases().size();
  std::vector<Job> jobs;
  double all_steps = 0;
  steps_done_ = 0;
  for (std::size_t index = 0; index < cases; ++index) {
    const CaseInfo& info = experiment_.cases()[index];
    // Only replications that stand at the same round can share a batch.
    std::map<std::int64_t, std::vector<std::uint32_t>> by_rounds_done;
    for (const std::uint32_t replication : share_.share(scope.of(experiment_, index), index, cases)) {
      const std::int64_t done = progress.rounds_done(index, replication);
      if (done < info.rounds) by_rounds_done[done].push_back(replication);
      steps_done_ += done * info.agents;
      all_steps += static_cast<double>(info.rounds) * static_cast<double>(info.agents);
    }
    for (const auto& [done, replications] : by_rounds_done) {
      std::ranges::move(
          split_into_jobs(index, info.agents, info.groups, replications, (options_.threads + cases - 1) / cases),
          std::back_inserter(jobs));
    }
  }
  auto synced_at = std::chrono::steady_clock::now();
  const auto on_tick = [&] {
    if (options_.keep_going && !options_.keep_going(static_cast<double>(steps_done_) / all_steps)) stop_ = true;
    // So that a power cut, too, loses no more than this interval.
    if (stop_ || std::chrono::steady_clock::now() - synced_at < options_.checkpoint_every) return;
    journal_.sync();
    synced_at = std::chrono::steady_clock::now();
  };
  run_jobs(
      jobs.size(), [&](std::size_t job) { simulate(jobs[job], progress); }, {options_.threads, on_tick}, stop_);
  if (stop_) throw Stopped();
  if (share_.count > 1) journal_.sync();  // another machine will read it
}

void Worker::simulate(const Job& job, const ProgressIndex& progress) {
  const Model model = experiment_.model(job.case_index);
  const Batch batch(model.seed, job.replications);
  std::vector<State> saved;
  for (const std::uint32_t replication : job.replications) {
    if (progress.rounds_done(job.case_index, replication) > 0)
      saved.push_back(progress.state(job.case_index, replication).expand());
  }
  Simulation simulation(model, batch, saved);
  saved.clear();
  Recorder recorder(model, job.case_index, batch, simulation, journal_);

  // Each checkpoint replaces the last, so that they do not pile up in the journal.
  const std::filesystem::path checkpoint = folder_.checkpoint(generation_, job.case_index, job.replications.front());
  const auto write_checkpoint = [&] {
    const std::filesystem::path draft = checkpoint.string() + ".new";
    recorder.flush();
    journal_.sync();  // a checkpoint is of no use without the rows before it
    JournalWriter file(draft);
    recorder.save_states(file);
    publish(draft, checkpoint);
  };

  // The slice grows or shrinks to a few milliseconds of work, however dear a round is.
  using Clock = std::chrono::steady_clock;
  std::int64_t slice = 1;
  Clock::time_point saved_at = Clock::now();
  bool checkpointed = false;
  while (simulation.rounds_done() < model.rounds && !stop_) {
    const Clock::time_point start = Clock::now();
    if (start - saved_at >= options_.checkpoint_every) {
      write_checkpoint();
      checkpointed = true;
      saved_at = Clock::now();
    }
    const std::int64_t rounds = std::min(slice, model.rounds - simulation.rounds_done());
    simulation.run_until(simulation.rounds_done() + rounds);
    steps_done_ += rounds * batch.used * model.agents();
    slice = Clock::now() - start < std::chrono::milliseconds(4) ? 2 * slice : (slice + 1) / 2;
  }
  recorder.flush();
  recorder.save_states(journal_);
  if (!checkpointed || stop_) return;
  journal_.sync();
  std::filesystem::remove(checkpoint);
}

}  // namespace brpsim
