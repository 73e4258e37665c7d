#include "scenarios/experiment/runner.hpp"

#include "engine/parallel/pool.hpp"
#include "scenarios/experiment/jobs.hpp"
#include "scenarios/log/assemble.hpp"
#include "scenarios/log/recorder.hpp"
#include "scenarios/log/work_folder.hpp"

namespace brpsim {
namespace {

std::vector<std::filesystem::path> inputs_of(const Experiment& experiment) {
  std::vector<std::filesystem::path> inputs{experiment.settings().where.file};
  for (const InputFile& file : experiment.inputs().files()) inputs.push_back(file.path);
  return inputs;
}

class Run {
 public:
  Run(const Experiment& experiment, const RunOptions& options, JournalWriter& journal)
      : experiment_(experiment), options_(options), journal_(journal) {
    const std::size_t cases = experiment.cases().size();
    for (std::size_t index = 0; index < cases; ++index) {
      const Model model = experiment.model(index);
      total_steps_ += static_cast<double>(model.replications * model.agents()) * static_cast<double>(model.rounds);
      for (Job& job : split_into_jobs(index, model, all_replications(model), (options.threads + cases - 1) / cases)) {
        jobs_.push_back(std::move(job));
      }
    }
  }

  bool simulate() {
    const auto on_tick = [this] {
      if (options_.keep_going && !options_.keep_going(static_cast<double>(steps_done_) / total_steps_)) stop_ = true;
    };
    run_jobs(
        jobs_.size(), [this](std::size_t job) { simulate(jobs_[job]); }, {options_.threads, on_tick}, stop_);
    return !stop_;
  }

 private:
  void simulate(const Job& job) {
    const Model model = experiment_.model(job.case_index);
    const Batch batch(model.seed, job.replications);
    Simulation simulation(model, batch);
    Recorder recorder(model, job.case_index, batch, simulation, journal_);
    // A few milliseconds of work between looks at the stop flag.
    const auto slice = static_cast<std::int64_t>(1 + (1U << 18U) / (batch.width() * (model.agents() + 16)));
    while (simulation.rounds_done() < model.rounds && !stop_) {
      const std::int64_t rounds = std::min(slice, model.rounds - simulation.rounds_done());
      simulation.run_until(simulation.rounds_done() + rounds);
      steps_done_ += rounds * batch.used * model.agents();
    }
    recorder.save();
  }

  const Experiment& experiment_;
  const RunOptions& options_;
  JournalWriter& journal_;
  std::vector<Job> jobs_;
  double total_steps_ = 0;
  std::atomic<std::uint64_t> steps_done_ = 0;
  std::atomic<bool> stop_ = false;
};

}  // namespace

bool run_experiment(const Experiment& experiment, const RunOptions& options) {
  check_destination(options.log, inputs_of(experiment), options.force);
  WorkFolder folder(options.log);
  folder.discard_journals();
  write_unfinished_log(experiment, folder.draft());
  publish(folder.draft(), options.log);

  JournalWriter journal(folder.new_journal());
  if (!Run(experiment, options, journal).simulate()) return false;

  const auto keep_going = [&] { return !options.keep_going || options.keep_going(1); };
  if (!assemble_log(experiment, folder.journals(), folder.draft(), keep_going)) return false;
  publish(folder.draft(), options.log);
  folder.discard_journals();
  return true;
}

}  // namespace brpsim
