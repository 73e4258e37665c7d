#include "scenarios/src/run/footprint.hpp"

#include <cmath>

#include "scenarios/src/experiment/jobs.hpp"

namespace brpsim {
namespace {

// Copies of a replication's state that exist while it is flattened and compressed, or expanded again.
constexpr double state_copies = 3.5;

double job_bytes(const CaseInfo& info, double width, RunPlan::Work work) {
  const double state = info.size.stored.parties + info.size.stored.history;
  const double running = width * info.size.lane;
  if (work == RunPlan::Work::merge) return state_copies * state;
  if (work == RunPlan::Work::search) return running;
  return running + std::max(state_copies, work == RunPlan::Work::extend ? width : 0) * state;
}

}  // namespace

Footprint estimate_footprint(const Experiment& experiment, const RunPlan& plan, const StoredKinds& kept) {
  constexpr double program_bytes = 30e6;
  constexpr double case_bytes = 1000;
  constexpr double progress_bytes = 200;  // of a replication, in the index of the journals and the list of jobs
  constexpr double compared_case_bytes = 13000;
  const bool logs = plan.work != RunPlan::Work::search;
  const double cases = count(experiment.cases().size()) * plan.case_scale;
  const auto jobs_wanted = static_cast<std::size_t>(std::ceil(count(plan.threads) / (logs ? cases : 1)));
  Footprint footprint;
  double jobs = 0;
  double index_bytes = 0;
  double summary_bytes = 0;
  double compared_bytes = 0;
  double trace_bytes = 0;
  for (const CaseInfo& info : experiment.cases()) {
    const CaseSize& size = info.size;
    const double in_shard = count(plan.replications.value_or(info.replications)) / count(plan.shards);
    const double in_process = in_shard / count(plan.processes);
    const double width = count(batch_width(info, static_cast<std::size_t>(std::ceil(in_process)), jobs_wanted));
    jobs = (logs ? jobs : 0) + plan.case_scale * (in_process < 1 ? in_process : std::ceil(in_process / width));
    footprint.job_bytes = std::max(footprint.job_bytes, job_bytes(info, width, plan.work));
    summary_bytes = std::max(summary_bytes, in_shard * size.summary);

    const double replications = plan.case_scale * in_shard;
    footprint.agent_steps += replications * count(info.agents) * static_cast<double>(info.rounds);
    if (!logs) continue;
    index_bytes += replications * (progress_bytes + sizeof(std::uint64_t) * count(info.columns));
    compared_bytes += plan.case_scale * compared_case_bytes + replications * size.summary;
    trace_bytes = std::max(trace_bytes, 2 * in_shard * size.stored.history);  // one case's, as stored and as used
    const double history = kept.history * size.stored.history;
    const double stored = kept.round_columns * size.stored.round_columns +
                          kept.agent_columns * size.stored.agent_columns + kept.parties * size.stored.parties +
                          history + size.bookkeeping;
    footprint.journal_bytes += replications * stored;
    // A log has the history twice: in the state, and as the trace.
    footprint.log_bytes +=
        replications * (stored + history) + plan.case_scale * std::min(in_shard, 1.0) * size.structure;
  }
  for (const InputFile& file : experiment.inputs().files()) {
    if (file.bytes && logs) footprint.log_bytes += count(file.bytes->size());
  }
  footprint.busy_threads =
      plan.work == RunPlan::Work::merge ? 1 : static_cast<std::size_t>(std::min(count(plan.threads), std::ceil(jobs)));
  footprint.memory_bytes = program_bytes + cases * case_bytes + index_bytes + summary_bytes +
                           count(footprint.busy_threads) * footprint.job_bytes;
  if (plan.shards == 1) footprint.comparison_bytes = program_bytes + compared_bytes + trace_bytes;
  footprint.memory_bytes = std::max(footprint.memory_bytes, footprint.comparison_bytes);
  return footprint;
}

std::size_t batch_width(const CaseInfo& info, std::size_t replications, std::size_t jobs_wanted) {
  // More replications than fill the widest batches twice over would only make the list of jobs longer.
  const std::vector<std::uint32_t> enough = first_replications(std::min(replications, 128 * jobs_wanted));
  return Batch(0, split_into_jobs(0, info.agents, info.groups, enough, jobs_wanted).front().replications).width();
}

}  // namespace brpsim
