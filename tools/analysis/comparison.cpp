#include "tools/analysis/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <set>

#include "engine/core/names.hpp"
#include "engine/time/instant.hpp"
#include "scenarios/src/log/saved_states.hpp"
#include "scenarios/src/model/naming.hpp"
#include "tools/analysis/result_checks.hpp"
#include "tools/analysis/window.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

const std::string& kept_once(std::string text) {
  static std::mutex mutex;
  static std::set<std::string> texts;
  const std::scoped_lock lock(mutex);
  return *texts.insert(std::move(text)).first;
}

// A table has a value for each replication and column. Its measures refer to `values`, which this fills.
std::vector<std::vector<Measure>> read_measures(const hdf5::Group& table, std::size_t columns,
                                                std::vector<double>& values) {
  std::vector<std::pair<Measure, std::vector<double>>> datasets;
  std::size_t count = 0;
  for (const std::string& name : table.children()) {
    const hdf5::Dataset dataset = table.dataset(name);
    if (!dataset.has_attribute("long_name")) continue;
    const Measure kind{.name = kept_once(name),
                       .unit = kept_once(dataset.text_attribute("units")),
                       .help = kept_once(dataset.text_attribute("long_name"))};
    count += datasets.emplace_back(kind, dataset.read()).second.size();
  }
  values.resize(count);
  std::span<double> unused(values);
  std::vector<std::vector<Measure>> by_column(columns);
  for (std::size_t column = 0; column < columns; ++column) {
    by_column[column].reserve(datasets.size());
    for (const auto& [kind, stored] : datasets) {
      Measure& measure = by_column[column].emplace_back(kind);
      measure.values = unused.first(stored.size() / columns);
      unused = unused.subspan(measure.values.size());
      for (std::size_t row = 0; row < measure.values.size(); ++row)
        measure.values[row] = stored[row * columns + column];
      measure.estimate = estimate_mean(measure.values);
    }
  }
  return by_column;
}

// Empty for the first zone, and ":south" for another.
std::vector<std::string> zone_suffixes(const CaseResult& result) {
  constexpr std::string_view in_every_zone = "abs_system_imbalance_mw";
  std::vector<std::string> suffixes;
  for (const Measure& metric : result.metrics) {
    if (metric.name.starts_with(in_every_zone)) suffixes.push_back(metric.name.substr(in_every_zone.size()));
  }
  return suffixes;
}

// A drift matters if it is 1% of the BRPs' cost, society's or the system imbalance, or if a group's position moves by
// 0.1% of its size or by 5% of that imbalance.
std::vector<Watched> watched_in(const CaseResult& result, const TraceTable& trace,
                                const std::vector<LoggedDecision>& decisions) {
  std::vector<Watched> watched;
  for (const std::string& zone : zone_suffixes(result)) {
    const double imbalance_mw = result.metric("abs_system_imbalance_mw" + zone).estimate.mean;
    watched.push_back({"brp_cost" + zone, 0.01 * std::abs(result.metric("brp_cost" + zone).estimate.mean)});
    if (const Measure* cost = find_measure(result.metrics, "system_cost" + zone);
        cost != nullptr && !std::isnan(cost->estimate.mean))
      watched.push_back({cost->name, 0.01 * std::abs(cost->estimate.mean)});
    watched.push_back({"abs_system_imbalance_mw" + zone, 0.01 * imbalance_mw});
    for (const LoggedDecision& group : decisions) {
      const std::size_t slash = group.name.find('/');
      if (group.total_mw == 0 || zone != (slash == std::string::npos ? "" : ":" + group.name.substr(0, slash)))
        continue;
      watched.push_back({zone.empty() ? group.name + "/position" : "position:" + group.label,
                         std::min(0.05 * imbalance_mw / group.total_mw, 0.001)});
    }
  }
  for (const auto& [group, range] : trace.option_ranges) watched.push_back({group + "/policy_reach", 0.0025 * range});
  return watched;
}

CheckList stored_checks(const hdf5::Group& group) {
  if (group.has_attribute("checks")) return CheckList::from_json(group.text_attribute("checks"));
  CheckList checks;
  for (const CheckKind kind : all_check_kinds())
    checks.set(kind, Check::skipped("the log holds no checks", "run its scenario again"));
  return checks;
}

// Turns sums of money per round into sums for a round of the baseline's length.
void scale_to_one_period(Comparison& comparison) {
  const CaseResult& baseline = comparison.cases[comparison.baseline];
  bool scaled = false;
  for (CaseResult& result : comparison.cases) {
    if (result.period_seconds == baseline.period_seconds) continue;
    const double factor = static_cast<double>(baseline.period_seconds) / static_cast<double>(result.period_seconds);
    const auto scale = [&](Measure& measure) {
      if (!result.is_money(measure)) return;
      measure.unscaled = std::make_shared<const Estimate>(measure.estimate);
      for (double& value : measure.values) value *= factor;
      measure.estimate = estimate_mean(measure.values);
    };
    std::ranges::for_each(result.metrics, scale);
    for (GroupResult& group : result.groups) std::ranges::for_each(group.measures, scale);
    result.rounds_a_year = baseline.rounds_a_year;
    scaled = true;
  }
  if (!scaled) return;
  comparison.warnings.push_back(
      fmt::format("the cases have different periods, so money is compared per unit of time: per {}, as in '{}'",
                  format_duration(Duration(baseline.period_seconds)), baseline.name));
}

}  // namespace

const Measure* find_measure(const std::vector<Measure>& measures, const std::string& name) {
  const auto found = std::ranges::find_if(measures, [&](const Measure& measure) { return measure.name == name; });
  return found == measures.end() ? nullptr : &*found;
}

std::optional<Estimate> difference_from(const std::vector<Measure>& baseline, const Measure& measure) {
  const Measure* base = find_measure(baseline, measure.name);
  return base == nullptr ? std::nullopt : std::optional(estimate_difference(measure.values, base->values));
}

const Measure& CaseResult::metric(const std::string& metric_name) const {
  if (const Measure* found = find_measure(metrics, metric_name)) return *found;
  throw InputError({}, fmt::format("the case '{}' has no metric '{}'", name, metric_name),
                   suggest_name(metric_name, names_of(metrics)));
}

double neutrality_gap(const CaseResult& result) {
  const double cost = std::abs(result.metric("balancing_cost").estimate.mean);
  return cost > 1e-9 ? result.metric("tso_balance").estimate.mean / cost : std::nan("");
}

std::vector<Stake> stakes_in(const CaseResult& result) {
  const Measure* system_cost = find_measure(result.metrics, "system_cost");
  if (system_cost == nullptr || std::isnan(system_cost->estimate.mean)) return {};
  std::vector<Stake> stakes;
  const auto add = [&](const std::string& party, const Measure* measure, double factor) {
    if (measure == nullptr) return;
    for (double& gain : stakes.emplace_back(Stake{party, {measure->values.begin(), measure->values.end()}}).gains)
      gain = factor * gain + 0.0;
  };
  const auto metric = [&](const char* name) { return find_measure(result.metrics, name); };
  for (const GroupResult& group : result.groups)
    add("BRPs: " + group.name, find_measure(group.measures, "cost"), -group.count);
  add("rest of the system", metric("external_cost"), -1);
  add("strategies", metric("strategy_profit"), 1);
  add("providers", metric("provider_surplus"), 1);
  add("intraday counterparty", metric("intraday_surplus"), 1);
  add("operator", metric("operator_surplus"), 1);
  add("subsidy payers", metric("subsidy_saved"), 1);
  add("grid users, through redispatch", metric("redispatch_payment"), -1);
  add("generators and their buyers", metric("redispatch_surplus"), 1);
  add("network owners", metric("real_time_rent"), 1);
  add("other zones", metric("interchange_premium"), 1);
  return stakes;
}

bool all_have_system_cost(const std::vector<CaseResult>& cases) {
  return std::ranges::all_of(cases, [](const CaseResult& result) { return !stakes_in(result).empty(); });
}

std::string cost_to_society(const std::vector<CaseResult>& cases) {
  const std::string metric = all_have_system_cost(cases) ? "system_cost" : "balancing_cost";
  const auto has_zones = [&](const CaseResult& result) {
    return find_measure(result.metrics, "total_" + metric) != nullptr;
  };
  return std::ranges::all_of(cases, has_zones) ? "total_" + metric : metric;
}

CaseResult read_case(const LogFile& log, const std::string& name, const CompareOptions& options) {
  return log.reading([&] {
    const hdf5::Group group = log.case_group(name);
    CaseResult result;
    result.name = name;
    result.design = group.text_attribute("design");
    result.learner = group.text_attribute("learner");
    if (group.has_attribute("sweep_values")) result.point = group.texts_attribute("sweep_values");
    result.rounds = group.integer_attribute("rounds");
    result.burn_in = group.integer_attribute("burn_in");
    result.unserved_rounds = group.integer_attribute("unserved_rounds");
    result.period_seconds = group.integer_attribute("period_seconds");
    result.rounds_a_year = 365 * 24 * 3600.0 / static_cast<double>(result.period_seconds);
    result.checks = stored_checks(group);
    result.metrics = std::move(read_measures(group.group("summary"), 1, *result.metric_values).front());
    result.replications = result.metric("brp_cost").values.size();

    const hdf5::Group groups = group.group("groups");
    const std::vector<double> counts = groups.dataset("count").read();
    const std::vector<double> sizes_mw = groups.dataset("size_mw").read();
    std::vector<std::vector<Measure>> by_group = read_measures(groups, counts.size(), *result.group_values);
    for (const std::string& group_name : groups.dataset("group").read_texts()) {
      const std::size_t g = result.groups.size();
      result.groups.push_back({group_name, counts.at(g), sizes_mw.at(g), std::move(by_group.at(g))});
    }
    const TraceTable trace(log, name);
    for (const std::string& zone : zone_suffixes(result)) {
      if (zone.empty()) continue;
      double rounds = 0;
      for (const double share : trace.means_over(trace.quantity("unserved_share" + zone), 0, trace.blocks()))
        rounds += share * static_cast<double>(result.rounds);
      result.unserved_rounds_elsewhere[zone.substr(1)] = std::llround(rounds);
    }
    result.measured = {options.first_round.value_or(result.burn_in), options.end_round.value_or(result.rounds)};
    if (result.measured.first != result.burn_in || result.measured.end != result.rounds)
      result.window_note = remeasure(log, trace, result.measured, result);
    result.convergence = judge_convergence(trace, trace.edge_near(static_cast<double>(result.measured.first)),
                                           trace.edge_near(static_cast<double>(result.measured.end)),
                                           watched_in(result, trace, read_decisions(log, name)),
                                           group.integer_attribute("steady_inputs") == 1);
    return result;
  });
}

namespace {

Comparison read_cases(const LogFile& log, const CompareOptions& options) {
  log.require_complete();
  Comparison comparison;
  log.reading([&] {
    comparison.name = log.root().text_attribute("name");
    if (log.root().has_attribute("sweep_keys")) comparison.sweep_keys = log.root().texts_attribute("sweep_keys");
  });
  const std::vector<std::string> names = log.case_names();
  comparison.cases.reserve(names.size());
  for (const std::string& name : names) comparison.cases.push_back(read_case(log, name, options));
  if (comparison.cases.empty())
    throw InputError({log.path().string()}, "the log holds no case", "run its scenario again");
  return comparison;
}

void warn_if_measured_differently(Comparison& all, const CaseResult& result) {
  const CaseResult& first = all.cases.front();
  if (result.replications == first.replications && result.measured.first == first.measured.first &&
      result.measured.end == first.measured.end)
    return;
  all.warnings.push_back(fmt::format(
      "'{}' has {} over rounds {} up to {}, unlike '{}'; differences use only the replications that both have",
      result.name, counted(static_cast<double>(result.replications), "replication"), result.measured.first,
      result.measured.end, first.name));
}

Comparison paired(Comparison comparison, const CompareOptions& options) {
  comparison.focus =
      options.focus.empty() ? std::vector<std::string>{"brp_cost", "abs_system_imbalance_mw"} : options.focus;
  if (!options.baseline.empty()) {
    Value wanted = Value::of(options.baseline);
    wanted.where = {"--baseline"};
    comparison.baseline = index_of_name(wanted, names_of(comparison.cases), "case");
  }
  for (const CaseResult& result : comparison.cases) {
    if (result.window_note && std::ranges::count(comparison.warnings, *result.window_note) == 0)
      comparison.warnings.push_back(*result.window_note);
  }
  scale_to_one_period(comparison);
  const CaseResult& baseline = comparison.cases[comparison.baseline];
  for (const std::string& metric : comparison.focus) static_cast<void>(baseline.metric(metric));
  check_results(comparison);
  return comparison;
}

}  // namespace

Comparison compare_cases(const LogFile& log, const CompareOptions& options) {
  return paired(read_cases(log, options), options);
}

Comparison compare_logs(const std::vector<std::filesystem::path>& paths, const CompareOptions& options) {
  if (paths.size() == 1) return compare_cases(LogFile(paths.front()), options);
  Comparison all;
  for (const std::filesystem::path& path : paths) {
    const bool stem_is_enough = std::ranges::count(paths, path.stem(), &std::filesystem::path::stem) == 1;
    const std::string label = (stem_is_enough ? path.stem() : path).string();
    all.name += (all.name.empty() ? "" : ", ") + label;
    for (CaseResult& result : read_cases(LogFile(path), options).cases) {
      result.name = label + ":" + result.name;
      result.point.clear();
      if (!all.cases.empty() && result.metric("brp_cost").unit != all.cases.front().metric("brp_cost").unit) {
        throw InputError({path.string()}, "this log is in another currency than the first", "compare them apart");
      }
      if (!all.cases.empty()) warn_if_measured_differently(all, result);
      all.cases.push_back(std::move(result));
    }
  }
  return paired(std::move(all), options);
}

}  // namespace brpsim
