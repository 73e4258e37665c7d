#include "scenarios/src/experiment/experiment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/core/names.hpp"
#include "engine/parameters/check.hpp"
#include "scenarios/src/assembly/build_model.hpp"
#include "scenarios/src/assembly/interventions.hpp"
#include "scenarios/src/assembly/zone_parts.hpp"
#include "scenarios/src/experiment/listed_brps.hpp"
#include "scenarios/src/experiment/warm_start.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/model/quantities.hpp"
#include "scenarios/src/parties/parties.hpp"
#include "scenarios/src/schema/extends.hpp"
#include "scenarios/src/schema/key_path.hpp"
#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {
namespace {

// Whether a key of a zone lists groups that can have a learner.
bool lists_learning_groups(const std::string& key) {
  const std::vector<Spec>& keys = scenario_declaration().members;
  const Spec& list = *std::ranges::find(keys, key, &Spec::name);
  if (list.kind != Spec::Kind::list) return false;
  const Spec& group = list.members.front();
  return std::ranges::count(group.kind == Spec::Kind::typed ? group.shared : group.members, "learner", &Spec::name) > 0;
}

// Gives an entry of `learners` to the groups that it names, or else to all BRPs that learn.
void use_learner(Value& scenario, const Value& learner) {
  std::vector<std::string> addresses;
  std::vector<Value*> groups;
  std::vector<Value*> chosen;
  const std::vector<std::string> zones = zone_names(scenario);
  for (std::size_t z = 0; z < zones.size(); ++z) {
    Value& keys = keys_of_zone(scenario, z);
    for (Value& list : keys.items) {
      for (std::size_t g = 0; list.is_list() && lists_learning_groups(list.key) && g < list.items.size(); ++g) {
        Value& group = *groups.emplace_back(&list.items[g]);
        addresses.push_back((z == 0 ? "" : zones[z] + "/") + group.text_or("name", group.text_or("type", "")));
        const bool is_fixed = group.has("learner") && group["learner"]["type"].text == "fixed";
        if (list.key == "brps" && !is_fixed && !is_forward_retailer(group, keys)) chosen.push_back(&group);
      }
    }
  }
  if (const Value* listed = learner.find("groups")) {
    chosen.clear();
    for (const Value& name : listed->one_or_many()) chosen.push_back(groups[index_of_name(name, addresses, "group")]);
  }
  if (chosen.empty()) {
    throw InputError(learner.where,
                     "every group is 'fixed' or hedges in the forward market, so none would use this learner",
                     "name its 'groups', or add BRPs that learn");
  }
  for (Value* group : chosen) group->set("learner", learner);
}

void check_precision(const Experiment& experiment) {
  const Value* settings = experiment.settings().find("replicate_until");
  if (settings == nullptr) return;
  if (settings->has("half_width") == settings->has("relative")) {
    throw InputError(settings->where, "'replicate_until' needs either 'half_width' or 'relative'", "give one of them");
  }
  if ((*settings)["of"].text == "difference" && experiment.cases().size() == 1)
    throw InputError(settings->where, "one case has no difference", "write of: mean");
  const std::size_t first = experiment.cases().front().replications;
  for (std::size_t index = 0; index < experiment.cases().size(); ++index) {
    quantity_named((*settings)["metric"], experiment.model(index));
    if (first < 4 || experiment.cases()[index].replications != first ||
        static_cast<double>(first) > (*settings)["max"].number) {
      throw InputError(settings->where, "'replications' must be one number from 4 to 'max' to start from",
                       "start with a number in that range, or raise 'max'");
    }
  }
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
  {
    const std::scoped_lock lock(inputs_mutex_);
    list_brps_from_files(scenario, inputs_);
  }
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
      info.groups = built.groups();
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

Value Experiment::settings_of(std::size_t case_index) const {
  return cases_[case_index].point == 0 ? settings_ : checked_at(cases_[case_index].point);
}

Model Experiment::model(std::size_t case_index, const std::function<void(Value&)>& edit) const {
  Value settings = settings_of(case_index);
  if (edit) edit(settings);
  return build(std::move(settings), cases_[case_index]);
}

Model Experiment::changed_model(std::size_t case_index, const std::vector<Value>& changes) const {
  return build(checked_at(cases_[case_index].point, changes), cases_[case_index]);
}

Model Experiment::build(Value settings, const CaseInfo& info) const {
  if (!info.learner.empty()) use_learner(settings, Value(settings["learners"].items[info.learner_index]));
  const std::scoped_lock lock(inputs_mutex_);
  Model built = build_model(settings, info.design_index, inputs_);
  for (ZoneModel& zone : built.zones) {
    for (DecisionSettings& decision : zone.decisions) {
      if (policies_ == Policies::load && decision.learner.has("start_from"))
        decision.starting_policies = starting_policies(decision, zone.address(decision.party), info.name, inputs_);
    }
  }
  return built;
}

}  // namespace brpsim
