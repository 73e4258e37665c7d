#include "tools/optimization/problem.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/core/names.hpp"
#include "engine/parallel/pool.hpp"
#include "scenarios/src/experiment/jobs.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/model/quantities.hpp"
#include "scenarios/src/run/progress_index.hpp"
#include "scenarios/src/simulation/simulation.hpp"

namespace brpsim {

DesignProblem::DesignProblem(const Experiment& experiment, std::size_t threads, std::function<bool()> keep_going)
    : experiment_(experiment), threads_(threads), keep_going_(std::move(keep_going)) {
  const Value& scenario = experiment.settings();
  if (!scenario.has("optimize"))
    throw InputError({scenario.where.file}, "the scenario has no 'optimize'",
                     "add it; 'brpsim list keys' shows its keys");
  const Value& settings = scenario["optimize"];
  const std::vector<std::string> cases = names_of(experiment.cases());
  if (!settings.has("design") && cases.size() > 1)
    throw InputError(settings.where, "the scenario has several cases",
                     fmt::format("say which with 'design', such as {}", cases.back()));
  if (settings.has("design")) case_index_ = index_of_name(settings["design"], cases, "case");
  design = cases[case_index_];
  ranges = settings["parameters"].items;
  evaluations = settings["evaluations"].integer();
  front_points = settings["points"].integer();

  const Model model = experiment.model(case_index_);
  const auto label_of = [&](const Value& metric) {
    return quantities_of(model)[quantity_named(metric, model)].label();
  };
  for (const char* key : {"minimize", "maximize"}) {
    if (!settings.has(key)) continue;
    for (const Value& metric : settings[key].one_or_many())
      objectives.push_back({label_of(metric), key == std::string("minimize") ? 1.0 : -1.0});
  }
  if (objectives.empty() || objectives.size() > 2)
    throw InputError(settings.where, "there must be one objective or two",
                     "name metrics under 'minimize' or 'maximize'");
  for (const Value& entry : settings.items_of("constraints")) {
    Constraint& constraint = constraints.emplace_back(Constraint{label_of(entry["metric"])});
    constraint.least = entry.number_or("at_least", constraint.least);
    constraint.most = entry.number_or("at_most", constraint.most);
    if (entry.items.size() == 1 || constraint.least > constraint.most)
      throw InputError(entry.where, "the constraint has no bound, or bounds that cross",
                       "give 'at_least', 'at_most' or both");
  }
  // Both ends must make a valid design, or the search would fail late.
  for (const char* end : {"from", "to"}) {
    std::vector<double> corner;
    for (const Value& range : ranges) corner.push_back(range[end].number);
    static_cast<void>(model_at(corner));
  }
}

Model DesignProblem::model_at(const std::vector<double>& parameters) const {
  const std::size_t index = experiment_.cases()[case_index_].design_index;
  const Value* named = experiment_.settings()["designs"].items[index].find("parameters");
  std::vector<Value> changes;
  for (std::size_t p = 0; p < ranges.size(); ++p) {
    Value& change = changes.emplace_back(Value::of(parameters[p]));
    change.key = fmt::format("designs.{}.{}{}", index,
                             named != nullptr && named->has(ranges[p].key) ? "parameters." : "", ranges[p].key);
    change.where = ranges[p].where;
  }
  return experiment_.changed_model(case_index_, changes);
}

Candidate DesignProblem::evaluate(const std::vector<double>& shares, Seeds seeds) const {
  Candidate candidate{shares, {}, {}, {}};
  for (std::size_t p = 0; p < ranges.size(); ++p)
    candidate.parameters.push_back(value_in_range(ranges[p], std::clamp(shares[p], 0.0, 1.0)));
  const Model model = model_at(candidate.parameters);
  // Seeds of scenarios stay below 2^53, so no scenario has this one.
  const std::uint64_t seed = model.seed | (seeds == Seeds::fresh ? 1ULL << 59U : 0);
  const std::vector<Job> jobs = split_into_jobs(model, threads_);
  std::vector<std::vector<double>> means(quantities_of(model).size(), std::vector<double>(model.replications));
  std::atomic<bool> stop = !keep_going_();
  const auto work = [&](std::size_t job) {
    const Batch batch(seed, jobs[job].replications);
    Simulation simulation(model, batch);
    while (simulation.rounds_done() < model.rounds && !stop)
      simulation.run_until(std::min(model.rounds, simulation.rounds_done() + 64));
    for (std::size_t q = 0; q < means.size(); ++q) {
      for (std::size_t lane = 0; lane < batch.used; ++lane)
        means[q][batch.replications[lane]] = simulation.history().measured.mean(q, lane);
    }
  };
  run_jobs(jobs.size(), work, {threads_, [&] { stop = stop || !keep_going_(); }}, stop);
  if (stop) throw Stopped();
  const auto estimate = [&](const std::string& metric) {
    return estimate_mean(means[quantity_named(Value::of(metric), model)]);
  };
  for (const Objective& objective : objectives) candidate.objectives.push_back(estimate(objective.metric));
  for (const Constraint& constraint : constraints) candidate.constrained.push_back(estimate(constraint.metric));
  return candidate;
}

double DesignProblem::violation(const Candidate& candidate) const {
  double total = 0;
  for (std::size_t c = 0; c < constraints.size(); ++c) {
    const double value = candidate.constrained[c].mean;
    const double bound = std::clamp(value, constraints[c].least, constraints[c].most);
    if (std::abs(value - bound) > 1e-9) total += std::abs(value - bound) / (std::abs(value) + std::abs(bound));
  }
  return total;
}

}  // namespace brpsim
