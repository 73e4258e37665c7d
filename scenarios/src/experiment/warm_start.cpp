#include "scenarios/src/experiment/warm_start.hpp"

#include <fmt/format.h>

#include "agents/learning/context.hpp"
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

void check_fit(const SavedPolicies& saved, const GroupSettings& group, const Location& where) {
  const std::string& type = group.learner["type"].text;
  if (saved.learner != type) {
    throw InputError(
        where, fmt::format("those policies were learned by {}, but '{}' learns by {}", saved.learner, group.name, type),
        "use the same rule in both runs; its parameters may differ");
  }
  if (!saved.options.empty() && saved.options != group.options) {
    throw InputError(where, fmt::format("those policies are over other options than those of '{}'", group.name),
                     fmt::format("use the same options: [{}]", fmt::join(saved.options, ", ")));
  }
  const State& first = saved.states.front();
  if (first.contains("context") && first.at("context") != Context(group.learner).signature()) {
    throw InputError(where, "those policies are for other contexts", "use the same 'context' and 'edges'");
  }
}

}  // namespace

std::shared_ptr<const std::vector<State>> starting_policies(const GroupSettings& group, const std::string& case_name,
                                                            Inputs& inputs) {
  const Value& settings = group.learner["start_from"];
  const LogFile log(inputs.earlier_log(settings["log"]));
  log.require_complete();
  const std::vector<std::string> cases = log.case_names();
  const std::string source = pick(settings, "case", cases.size() == 1 ? cases.front() : case_name, cases);
  const std::string source_group = pick(settings, "group", group.name, group_names(log, source));
  const auto saved = inputs.cached<SavedPolicies>(log.path().string() + "/" + source + "/" + source_group,
                                                  [&] { return read_policies(log, source, source_group); });
  check_fit(*saved, group, settings.where);
  return {saved, &saved->states};
}

}  // namespace brpsim
