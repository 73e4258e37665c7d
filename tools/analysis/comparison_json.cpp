#include "engine/parameters/check.hpp"
#include "tools/analysis/answer.hpp"
#include "tools/analysis/comparison_output.hpp"
#include "tools/analysis/rankings.hpp"
#include "tools/analysis/result_checks.hpp"
#include "tools/analysis/sensitivity_output.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

Value point_json(const std::vector<std::string>& values, const std::vector<std::string>& sweep_keys) {
  Value point = Value::record();
  for (std::size_t key = 0; key < values.size(); ++key) {
    const auto number = parse_setting_number(values[key]);
    add_field(point, {sweep_keys.at(key), number ? Value::of(*number) : Value::of(values[key])});
  }
  return point;
}

Value ranking_json(const Ranking& ranking, const std::vector<std::string>& sweep_keys) {
  return json_object({{"metric", ranking.metric},
                      {"point", point_json(ranking.point, sweep_keys)},
                      {"lower", ranking.lower},
                      {"higher", ranking.higher},
                      {"verdict", ranking.verdict_name()},
                      {"agreeing", ranking.agreeing},
                      {"opposing", ranking.opposing},
                      {"unclear", ranking.unclear}});
}

Value convergence_json(const Convergence& found) {
  Value json =
      json_object({{"status", found.status_name()}, {"settled", found.status == Convergence::Status::settled}});
  if (!found.quantity.empty()) {
    add_field(json, {"quantity", found.quantity});
    add_field(json, {"drift", found.drift});
  }
  if (found.suggested_rounds > 0) {
    add_field(json, {"suggested_burn_in", found.suggested_burn_in});
    add_field(json, {"suggested_rounds", found.suggested_rounds});
  }
  return json;
}

Value measures_json(const std::vector<Measure>& measures, const std::vector<Measure>& baseline) {
  return json_by_name(measures, [&](const Measure& measure) {
    Value entry = Field("", measure.per_own_round()).value;
    if (const auto difference = difference_from(baseline, measure)) add_field(entry, {"difference", *difference});
    add_field(entry, {"unit", measure.unit});
    return entry;
  });
}

Value groups_json(const CaseResult& result, const CaseResult& baseline) {
  return json_by_name(result.groups, [&](const GroupResult& group) {
    const auto base = std::ranges::find(baseline.groups, group.name, &GroupResult::name);
    return measures_json(group.measures, base == baseline.groups.end() ? std::vector<Measure>() : base->measures);
  });
}

Value case_json(const CaseResult& result, const Comparison& comparison) {
  const CaseResult& baseline = comparison.cases[comparison.baseline];
  Value gains = Value::record();
  for (const Stake& stake : stakes_in(result)) add_field(gains, {stake.party, estimate_mean(stake.gains)});
  Value elsewhere = Value::record();
  for (const auto& [zone, rounds] : result.unserved_rounds_elsewhere) add_field(elsewhere, {zone, rounds});
  return json_object({{"name", result.name},
                      {"design", result.design},
                      {"learner", result.learner},
                      {"point", point_json(result.point, comparison.sweep_keys)},
                      {"period_seconds", result.period_seconds},
                      {"checks", result.checks.as_json()},
                      {"neutrality_gap", neutrality_gap(result)},
                      {"convergence", convergence_json(result.convergence)},
                      {"rounds", result.rounds},
                      {"burn_in", result.burn_in},
                      {"first_round", result.measured.first},
                      {"end_round", result.measured.end},
                      {"replications", result.replications},
                      {"unserved_rounds", result.unserved_rounds},
                      {"unserved_rounds_elsewhere", elsewhere},
                      {"metrics", measures_json(result.metrics, baseline.metrics)},
                      {"gains", gains},
                      {"groups", groups_json(result, baseline)}});
}

}  // namespace

void write_json(const Comparison& comparison, const std::function<void(const std::string&)>& write) {
  std::vector<std::string> warnings = comparison.warnings;
  std::ranges::move(check_warnings(comparison), std::back_inserter(warnings));
  Value head = json_object(
      {{"name", comparison.name},
       {"baseline", comparison.cases[comparison.baseline].name},
       {"rankings", json_list(rank_designs(comparison.cases),
                              [&](const Ranking& ranking) { return ranking_json(ranking, comparison.sweep_keys); })},
       {"answer", as_json(comparison, Answer(comparison))},
       {"warnings", warnings}});
  if (!comparison.sweep_keys.empty()) add_field(head, {"sweep", sweep_json(comparison)});
  const std::string opening = to_json(head);
  write(opening.substr(0, opening.rfind("\n}")) + ",\n  \"cases\": [");
  for (const CaseResult& result : comparison.cases) {
    write((&result == comparison.cases.data() ? "\n    " : ",\n    ") + to_json(case_json(result, comparison), false));
  }
  write("\n  ]\n}\n");
}

}  // namespace brpsim
