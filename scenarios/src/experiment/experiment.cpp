#include "scenarios/src/experiment/experiment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/core/names.hpp"
#include "engine/parameters/check.hpp"
#include "scenarios/src/experiment/warm_start.hpp"
#include "scenarios/src/model/build_model.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/run/precision.hpp"
#include "scenarios/src/schema/extends.hpp"
#include "scenarios/src/schema/key_path.hpp"
#include "scenarios/src/schema/scenario_keys.hpp"
#include "scenarios/src/schema/yaml.hpp"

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

Experiment::Experiment(const Value& scenario, InputPlaces places, Policies policies, const Preview& preview)
    : written_(scenario), unswept_(scenario), policies_(policies), inputs_(std::move(places)) {
  if (const Value* sweep = scenario.find("sweep")) {
    const auto seed =
        static_cast<std::uint64_t>(std::abs(parse_setting_number(scenario.text_or("seed", "1")).value_or(1)));
    sweep_ = Sweep(check_value(*sweep, Sweep::declaration(), "sweep"), seed);
    unswept_.erase("sweep");
  }
  settings_ = checked_at(0);
  if (preview) show_sample(preview);
  for (std::size_t point = 0; point < sweep_.size(); ++point) add_cases(point);
  std::set<std::string> names;
  for (const CaseInfo& info : cases_) {
    if (names.insert(lower_case(info.name)).second) continue;
    throw InputError(settings_["designs"].where, fmt::format("two cases would be named '{}'", info.name),
                     "list each swept value once, and leave '@' out of names");
  }
  check_precision(*this);
}

Value Experiment::checked_at(std::size_t point, const std::vector<Value>& changes) const {
  for (const char* command : {"auction", "equilibrium"}) {
    if (unswept_.has(command) && !unswept_.has("brps"))
      throw InputError(unswept_[command].where, "this scenario is not a simulation",
                       fmt::format("use 'brpsim {}'", command));
  }
  Value scenario = unswept_;
  sweep_.apply(point, scenario);
  for (const Value& change : changes) set_at_path(scenario, change.key, change);
  return check_value(scenario, scenario_declaration());
}

void Experiment::show_sample(const Preview& preview) {
  constexpr std::size_t long_sweep = 2000;
  constexpr int samples = 32;
  if (sweep_.size() < long_sweep) return;
  const auto points = static_cast<double>(sweep_.size());
  // Steps of the golden ratio keep in time with no axis of a grid.
  for (int sample = 0; sample < samples; ++sample)
    add_cases(static_cast<std::size_t>(std::fmod(sample * std::numbers::phi, 1) * points));
  preview(*this, points / samples);
  cases_.clear();
  layouts_.clear();
}

void Experiment::add_cases(std::size_t point) {
  const Value settings = checked_at(point);
  const std::vector<std::string> designs = checked_names(settings["designs"].items, "design");
  std::vector<std::string> learners = checked_names(settings.items_of("learners"), "learner");
  if (learners.empty()) learners.emplace_back();
  const auto suffix = [](const std::string& part) { return part.empty() ? "" : "@" + part; };
  for (std::size_t l = 0; l < learners.size(); ++l) {
    for (std::size_t d = 0; d < designs.size(); ++d) {
      CaseInfo info{
          designs[d] + suffix(learners[l]) + suffix(sweep_.label(point)), designs[d], learners[l], d, l, point};
      const Model built = build(settings, info);
      info.rounds = built.rounds;
      info.replications = built.replications;
      info.agents = built.agents();
      info.groups = built.groups.size();
      info.size = size_of(built);
      CaseLayout layout = layout_of(built);
      info.columns = layout.columns.size();
      info.layout = std::ranges::find(layouts_, layout) - layouts_.begin();
      if (info.layout == layouts_.size()) layouts_.push_back(std::move(layout));
      info.log_every = built.log_every;
      cases_.push_back(std::move(info));
    }
  }
}

Experiment Experiment::from_file(const std::filesystem::path& path, const std::vector<std::string>& overrides,
                                 const Preview& preview) {
  return {read_scenario(path, overrides), {path.parent_path()}, Policies::load, preview};
}

// A sweep may change a type, and with it the defaults, so a swept scenario is kept without them.
std::string Experiment::resolved_yaml() const { return to_yaml(sweep_.empty() ? settings_ : written_); }

Model Experiment::model(std::size_t case_index) const {
  const CaseInfo& info = cases_[case_index];
  return build(info.point == 0 ? settings_ : checked_at(info.point), info);
}

Model Experiment::changed_model(std::size_t case_index, const std::vector<Value>& changes) const {
  return build(checked_at(cases_[case_index].point, changes), cases_[case_index]);
}

Model Experiment::build(Value settings, const CaseInfo& info) const {
  if (!info.learner.empty()) use_learner(settings, Value(settings["learners"].items[info.learner_index]));
  const std::scoped_lock lock(inputs_mutex_);
  Model built = build_model(settings, info.design_index, inputs_);
  for (GroupSettings& group : built.groups) {
    if (policies_ == Policies::load && group.learner.has("start_from"))
      group.starting_policies = starting_policies(group, info.name, inputs_);
  }
  return built;
}

}  // namespace brpsim
