#include "scenarios/src/experiment/warm_start.hpp"

#include <fmt/format.h>

#include "agents/learning/context.hpp"
#include "engine/core/names.hpp"
#include "scenarios/src/experiment/stored_scenario.hpp"
#include "scenarios/src/log/saved_states.hpp"
#include "scenarios/src/model/naming.hpp"

namespace brpsim {
namespace {

// The name under `key`, or else the default, as the log spells it.
std::string pick(const Value& settings, const std::string& key, const std::string& fallback,
                 const std::vector<std::string>& names) {
  Value wanted = Value::of(settings.text_or(key, fallback));
  wanted.where = settings.where;
  return names[index_of_name(wanted, names, key + " in that log named")];
}

// Release 0.1.0 listed only the first zone's BRPs, though it saved every learner. The others follow from its scenario.
SavedPolicies policies_of_first_release(const LogFile& log, const std::string& source, const Value& settings,
                                        const std::string& address) {
  const StoredScenario stored(log);
  const Experiment experiment = stored.finished_experiment();
  const Model model = experiment.model(index_of_name(Value::of(source), names_of(experiment.cases()), "case"));
  const std::vector<PlacedDecision> decisions = decisions_of(model);
  std::vector<std::string> addresses;
  std::ranges::transform(decisions, std::back_inserter(addresses), &PlacedDecision::address);
  const PlacedDecision& placed =
      *std::ranges::find(decisions, pick(settings, "group", address, addresses), &PlacedDecision::address);
  const DecisionSettings& decision = *placed.settings;
  const std::string scope = placed.zone == 0 ? "" : "zones/" + model.zones[placed.zone].name + "/";
  SavedPolicies saved = read_policies(
      log, source,
      {placed.address, placed.label, decision.choice, decision.learner["type"].text, scope + decision.state_scope});
  if (decision.policy_size() > 0) saved.options = decision.options;
  return saved;
}

void check_fit(const SavedPolicies& saved, const DecisionSettings& group, const Location& where) {
  const std::string& type = group.learner["type"].text;
  if (saved.decision.learner != type) {
    throw InputError(where,
                     fmt::format("those policies were learned by {}, but '{}' learns by {}", saved.decision.learner,
                                 group.party, type),
                     "use the same rule in both runs; its parameters may differ");
  }
  const bool by_hour = saved.states.front().contains("23/updates");
  if (saved.decision.choice != group.choice || by_hour != group.by_hour) {
    throw InputError(where, fmt::format("those policies are for another choice than that of '{}'", group.party),
                     "name a 'group' of the same kind, with the same 'by_hour'");
  }
  if (!saved.options.empty() && saved.options != group.options) {
    throw InputError(where, fmt::format("those policies are over other options than those of '{}'", group.party),
                     fmt::format("use the same options: [{}]", fmt::join(saved.options, ", ")));
  }
  const State& first = saved.states.front();
  const auto context = first.find(by_hour ? "0/context" : "context");
  if (context != first.end() && context->second != Context(group.learner).signature()) {
    throw InputError(where, "those policies are for other contexts", "use the same 'context' and 'edges'");
  }
}

}  // namespace

std::shared_ptr<const std::vector<State>> starting_policies(const DecisionSettings& group, const std::string& address,
                                                            const std::string& case_name, Inputs& inputs) {
  const Value& settings = group.learner["start_from"];
  const LogFile log(inputs.earlier_log(settings["log"]));
  log.require_complete();
  const std::vector<std::string> cases = log.case_names();
  const std::string source = pick(settings, "case", cases.size() == 1 ? cases.front() : case_name, cases);
  const auto read = [&] {
    const std::vector<LoggedDecision> listed = read_decisions(log, source);
    const bool is_listed = std::ranges::count(names_of(listed), settings.text_or("group", address)) > 0;
    if (!is_listed && log.is_of_first_release()) return policies_of_first_release(log, source, settings, address);
    const std::string name = pick(settings, "group", address, names_of(listed));
    return read_policies(log, source, *std::ranges::find(listed, name, &LoggedDecision::name));
  };
  const auto saved =
      inputs.cached<SavedPolicies>(log.path().string() + "/" + source + "/" + settings.text_or("group", address), read);
  check_fit(*saved, group, settings.where);
  return {saved, &saved->states};
}

}  // namespace brpsim
