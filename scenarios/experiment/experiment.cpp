#include "scenarios/experiment/experiment.hpp"

#include <fmt/format.h>

#include "engine/core/names.hpp"
#include "engine/parameters/check.hpp"
#include "scenarios/model/build_model.hpp"
#include "scenarios/model/naming.hpp"
#include "scenarios/model/warm_start.hpp"
#include "scenarios/schema/key_path.hpp"
#include "scenarios/schema/scenario_keys.hpp"
#include "scenarios/schema/yaml.hpp"

namespace brpsim {
namespace {

// Gives an entry of `learners` to the groups that it names, or else to all that learn.
void use_learner(Value& scenario, const Value& learner) {
  std::vector<Value>& groups = scenario.find("brps")->items;
  std::vector<std::size_t> chosen;
  if (const Value* listed = learner.find("groups")) {
    const std::vector<std::string> names = checked_names(groups, "BRP group");
    for (const Value& name : listed->one_or_many()) chosen.push_back(index_of_name(name, names, "BRP group"));
  } else {
    for (std::size_t g = 0; g < groups.size(); ++g) {
      if (!groups[g].has("learner") || groups[g]["learner"]["type"].text != "fixed") chosen.push_back(g);
    }
  }
  if (chosen.empty()) {
    throw InputError(learner.where, "every group is 'fixed', so no group would use this learner", "name its 'groups'");
  }
  for (const std::size_t g : chosen) groups[g].set("learner", learner);
}

}  // namespace

Experiment::Experiment(const Value& scenario, InputPlaces places, Policies policies)
    : settings_(check_value(scenario, scenario_declaration())), policies_(policies), inputs_(std::move(places)) {
  const std::vector<std::string> designs = checked_names(settings_["designs"].items, "design");
  std::vector<std::string> learners = checked_names(settings_.items_of("learners"), "learner");
  if (learners.empty()) learners.emplace_back();
  std::set<std::string> names;
  for (std::size_t l = 0; l < learners.size(); ++l) {
    for (std::size_t d = 0; d < designs.size(); ++d) {
      const std::string name = designs[d] + (learners[l].empty() ? "" : "@" + learners[l]);
      if (!names.insert(lower_case(name)).second) {
        throw InputError(settings_["designs"].where, fmt::format("two cases would be named '{}'", name),
                         "leave '@' out of the names of designs and learners");
      }
      cases_.push_back({name, designs[d], learners[l], d, l});
    }
  }
  for (std::size_t index = 0; index < cases_.size(); ++index) static_cast<void>(model(index));
}

Experiment Experiment::from_file(const std::filesystem::path& path, const std::vector<std::string>& overrides) {
  Value scenario = read_yaml(path);
  for (const std::string& assignment : overrides) apply_override(scenario, assignment);
  if (scenario.is_record() && !scenario.has("name")) scenario.set("name", Value::of(path.stem().string()));
  return {scenario, {path.parent_path()}};
}

std::string Experiment::resolved_yaml() const { return to_yaml(settings_); }

Model Experiment::model(std::size_t case_index) const {
  const CaseInfo& info = cases_[case_index];
  Value settings = settings_;
  if (!info.learner.empty()) use_learner(settings, settings_["learners"].items[info.learner_index]);
  const std::scoped_lock lock(inputs_mutex_);
  Model built = build_model(settings, info.design_index, inputs_);
  for (GroupSettings& group : built.groups) {
    if (policies_ == Policies::load && group.learner.has("start_from")) {
      group.starting_policies = starting_policies(group, info.name, inputs_);
    }
  }
  return built;
}

}  // namespace brpsim
