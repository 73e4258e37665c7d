#include "tools/python/core/operations.hpp"

#include "engine/core/names.hpp"
#include "engine/parallel/pool.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/run/runner.hpp"
#include "scenarios/src/schema/extends.hpp"
#include "scenarios/src/schema/key_path.hpp"
#include "scenarios/src/schema/yaml.hpp"
#include "tools/analysis/answer.hpp"
#include "tools/analysis/audit_output.hpp"
#include "tools/analysis/comparison_output.hpp"
#include "tools/analysis/examination.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

Experiment experiment_of(const ScenarioSource& source) {
  if (!source.text) return Experiment::from_file(source.path, source.overrides);
  Value scenario = with_base(parse_yaml(*source.text, "scenario"), source.path);
  for (const std::string& assignment : source.overrides) apply_override(scenario, assignment);
  return {scenario, {source.path}};
}

Forms forms_of(std::string json, const Document& summary, const Document& details) {
  Document whole = summary;
  whole.append(details);
  return {{"json", std::move(json)},
          {"text", to_text(summary)},
          {"details", to_text(whole)},
          {"html", to_html(summary) + "<details><summary>Every figure</summary>" + to_html(details) + "</details>"},
          {"markdown", to_markdown(whole)},
          {"latex", to_latex(whole)}};
}

// Holds back what the callback throws until the work has stopped in good order, with its progress saved.
class DeferredStop {
 public:
  explicit DeferredStop(const ProgressCall& progress) : progress_(&progress) {}

  bool keep_going(double share) {
    try {
      if (!reason_) (*progress_)(share);
    } catch (...) {
      reason_ = std::current_exception();
    }
    return !reason_;
  }
  void rethrow() const {
    if (reason_) std::rethrow_exception(reason_);
  }

 private:
  const ProgressCall* progress_;
  std::exception_ptr reason_;
};

}  // namespace

std::vector<std::string> run_to_log(const ScenarioSource& source, const std::string& log, bool force,
                                    std::size_t threads, const ProgressCall& progress) {
  const Experiment experiment = experiment_of(source);
  const auto& found = experiment.inputs().warnings();
  std::vector<std::string> warnings(found.begin(), found.end());
  DeferredStop stop(progress);
  RunOptions options;
  options.log = log;
  options.force = force;
  options.threads = threads == 0 ? available_cores() : threads;
  options.keep_going = [&](double share) { return stop.keep_going(share); };
  options.warn = [&](const std::string& warning) { warnings.push_back(warning); };
  std::optional<Comparison> comparison;
  examine_when_finished(options, comparison);
  Team alone;
  try {
    run_experiment(experiment, options, alone);
  } catch (const Stopped&) {
    stop.rethrow();
  }
  stop.rethrow();
  return warnings;
}

std::vector<std::string> cases_in_log(const std::string& log) {
  const LogFile file(log);
  file.require_complete();
  return file.case_names();
}

Forms comparison_forms(const std::vector<std::string>& logs, const std::string& baseline,
                       const std::vector<std::string>& metrics, std::optional<std::int64_t> first_round,
                       std::optional<std::int64_t> end_round) {
  const CompareOptions options{baseline, metrics, first_round, end_round};
  const Comparison comparison = compare_logs({logs.begin(), logs.end()}, options);
  std::string json;
  write_json(comparison, [&](const std::string& piece) { json += piece; });
  return forms_of(std::move(json), summarise(comparison), describe(comparison));
}

Forms audit_forms(const std::string& log, const std::vector<std::string>& cases, std::size_t threads,
                  const ProgressCall& progress) {
  DeferredStop stop(progress);
  AuditOptions options;
  options.cases = cases;
  options.threads = threads == 0 ? available_cores() : threads;
  options.keep_going = [&](double share) { return stop.keep_going(share); };
  const std::optional<Audit> audit = audit_log(LogFile(log), options);
  stop.rethrow();
  return forms_of(to_json(as_json(audit.value())), summarise(audit.value()), describe(audit.value()));
}

Model model_of_case(const ScenarioSource& source, const std::string& name, std::vector<std::string>& warnings) {
  const Experiment experiment = experiment_of(source);
  const auto& found = experiment.inputs().warnings();
  warnings.insert(warnings.end(), found.begin(), found.end());
  return experiment.model(name.empty() ? 0 : index_of_name(Value::of(name), names_of(experiment.cases()), "case"));
}

}  // namespace brpsim
