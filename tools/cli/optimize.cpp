#include <fmt/format.h>

#include "scenarios/src/run/progress_index.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/progress.hpp"
#include "tools/cli/run_options.hpp"
#include "tools/optimization/search.hpp"
#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

std::vector<std::pair<std::string, Estimate>> figures_of(const DesignProblem& problem, const Candidate& candidate) {
  std::vector<std::pair<std::string, Estimate>> figures;
  for (std::size_t o = 0; o < problem.objectives.size(); ++o)
    figures.emplace_back(problem.objectives[o].metric, candidate.objectives[o]);
  for (std::size_t c = 0; c < problem.constraints.size(); ++c)
    figures.emplace_back(problem.constraints[c].metric, candidate.constrained[c]);
  return figures;
}

Document describe(const DesignProblem& problem, const SearchResult& result) {
  TextTable table{{}, std::vector<std::vector<std::string>>(result.winners.size()), 0};
  for (std::size_t p = 0; p < problem.ranges.size(); ++p) {
    table.header.push_back(problem.ranges[p].key);
    for (std::size_t w = 0; w < table.rows.size(); ++w)
      table.rows[w].push_back(fmt::format("{:.5g}", result.winners[w].fresh.parameters[p]));
  }
  for (std::size_t f = 0; f < problem.objectives.size() + problem.constraints.size(); ++f) {
    std::vector<Estimate> column;
    for (const Winner& winner : result.winners) column.push_back(figures_of(problem, winner.fresh)[f].second);
    table.header.push_back(figures_of(problem, result.winners.front().fresh)[f].first);
    for (std::size_t w = 0; w < column.size(); ++w) table.rows[w].push_back(NumberFormat(column).plus_minus(column[w]));
  }
  if (!problem.constraints.empty()) {
    table.header.emplace_back("constraints");
    for (std::size_t w = 0; w < table.rows.size(); ++w)
      table.rows[w].emplace_back(problem.violation(result.winners[w].fresh) == 0 ? "met" : "missed");
  }
  Document document;
  document.heading(fmt::format("{} for {}, from {}",
                               !result.feasible                 ? "The nearest miss"
                               : problem.objectives.size() == 2 ? "The Pareto front"
                                                                : "The best parameters",
                               problem.design, counted(static_cast<double>(result.tried.size()), "candidate")));
  document.table(table);
  document.paragraph(
      "The figures are means per round with 95% intervals, from a new run on seeds that the search never saw.");
  return document;
}

Value as_json(const DesignProblem& problem, const SearchResult& result) {
  const auto metrics_json = [&](const Candidate& candidate) {
    Value metrics = Value::record();
    for (const auto& [name, estimate] : figures_of(problem, candidate)) metrics.set(name, Field("", estimate).value);
    return metrics;
  };
  const auto candidate_json = [&](const Candidate& candidate) {
    Value parameters = Value::record();
    for (std::size_t p = 0; p < problem.ranges.size(); ++p)
      add_field(parameters, {problem.ranges[p].key, candidate.parameters[p]});
    return json_object({{"parameters", parameters},
                        {"metrics", metrics_json(candidate)},
                        {"feasible", problem.violation(candidate) == 0}});
  };
  const auto winner_json = [&](const Winner& winner) {
    Value json = candidate_json(winner.fresh);
    add_field(json, {"search_metrics", metrics_json(winner.searched)});
    return json;
  };
  return json_object({{"design", problem.design},
                      {"feasible", result.feasible},
                      {"winners", json_list(result.winners, winner_json)},
                      {"candidates", json_list(result.tried, candidate_json)}});
}

void optimize(const Arguments& arguments) {
  const Experiment experiment = Experiment::from_file(arguments.text("SCENARIO"), arguments.all("--set"));
  print_warnings(experiment.inputs().warnings());
  const RunOptions options = options_for("", arguments);
  options.require_room(experiment, options.plan(RunPlan::Work::search));
  std::optional<Progress> progress(std::in_place);
  double share = 0;
  const DesignProblem problem(experiment, options.threads, [&] { return progress->keep_going(share); });
  SearchResult result;
  try {
    result = search_designs(problem, [&](std::size_t done) {
      share = static_cast<double>(done) / static_cast<double>(problem.evaluations + 1);
    });
  } catch (const Stopped&) {
    throw Interrupted{progress->signal(), "the search was not finished"};
  }
  progress.reset();
  print_result(
      arguments, [&] { return describe(problem, result); }, [&] { return as_json(problem, result); });
  if (!result.feasible)
    print_warnings(std::vector<std::string>{"no candidate met the constraints; widen the ranges or loosen them"});
}

}  // namespace

Command optimize_command() {
  return {"optimize",
          "Search a design's parameters for an objective, or for the Pareto front of two",
          {{"SCENARIO", "", "A scenario with the key 'optimize'", Option::Count::required},
           set_option(),
           threads_option(),
           ignore_limits_option(),
           json_option(),
           markdown_option()},
          {"brpsim optimize pareto-front.yaml", "brpsim optimize study.yaml --set optimize.evaluations=200 --json"},
          optimize};
}

}  // namespace brpsim
