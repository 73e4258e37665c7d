#include "scenarios/src/model/population.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "agents/learning/learner_table.hpp"
#include "agents/portfolio/correlation.hpp"
#include "engine/core/names.hpp"
#include "engine/parameters/check.hpp"
#include "scenarios/src/model/naming.hpp"

namespace brpsim {
namespace {

std::vector<double> options_of(const Value& settings) {
  if (settings.is_list()) {
    std::vector<double> options = settings.numbers();
    if (std::set(options.begin(), options.end()).size() < options.size()) {
      throw InputError(settings.where, "an option is listed twice", "list each position once");
    }
    return options;
  }
  const double from = settings["from"].number;
  const double to = settings["to"].number;
  const std::int64_t last = settings["count"].integer() - 1;
  if ((last == 0) != (from == to)) {
    throw InputError(settings.where, fmt::format("{} options cannot run from {} to {}", last + 1, from, to),
                     "give a count of 1 when 'from' equals 'to', and only then");
  }
  std::vector<double> options{from};
  // Weighting both ends makes the middle of a symmetric range exactly 0.
  for (std::int64_t k = 1; k <= last; ++k) {
    const double between =
        (from * static_cast<double>(last - k) + to * static_cast<double>(k)) / static_cast<double>(last);
    options.push_back(k == last ? to : between);
  }
  return options;
}

// A retailer in a forward market takes its position there, and needs no learner.
Value with_default_learner(Value settings, const Value& scenario) {
  const Value* forward = scenario["day_ahead"].find("forward");
  const auto is_this = [&](const Value& retailer) {
    return lower_case(retailer["brp"].text) == lower_case(settings["name"].text);
  };
  if (settings.has("learner") || forward == nullptr || std::ranges::none_of((*forward)["retailers"].items, is_this))
    return settings;
  Value fixed = Value::record();
  fixed.set("type", Value::of("fixed"));
  settings.set("learner", check_value(fixed, learner_declaration()));
  return settings;
}

void read_kind(const Value& settings, GroupSettings& group) {
  const std::string kind = settings.text_or("kind", "load_and_production");
  group.production_share = settings.number_or("production_share", group.production_share);
  if (kind == "load_and_production") return;
  group.is_trader = kind == "trader";
  group.production_share = kind == "production" ? 1 : 0;
  for (const std::string key : {"production_share", "position_account", "error", "swings"}) {
    if (!settings.has(key) || (!group.is_trader && (key == "error" || key == "swings"))) continue;
    throw InputError(settings[key].where, fmt::format("a BRP of the kind '{}' has no '{}'", kind, key),
                     "remove it, or change the kind");
  }
}

GroupSettings group_of(const Value& settings, Inputs& inputs) {
  GroupSettings group;
  group.name = settings["name"].text;
  group.count = settings["count"].integer();
  group.size_mw = settings["size_mw"].number;
  if (!settings.has("learner")) {
    throw InputError(settings.where, fmt::format("'{}' lacks the key 'learner'", group.name),
                     "add, for example, learner: {type: softmax}");
  }
  group.learner = settings["learner"];
  if (const Value* error = settings.find("error")) group.error = Process::from(*error);
  if (const Value* swings = settings.find("swings")) group.swings = Process::from(*swings);
  read_kind(settings, group);
  const std::string account = settings.text_or("position_account", "both");
  group.position_in_production = account == "both" ? group.production_share : account == "production" ? 1 : 0;
  group.options = checked_options(settings, group.learner);
  double largest = std::max(group.error.sd, std::abs(group.learner.number_or("position", 0)));
  for (const double option : group.options) largest = std::max(largest, std::abs(option));
  if (largest > 1) {
    inputs.warn(settings.where, fmt::format("errors and positions are fractions of size, so {} means {} MW for '{}'",
                                            largest, largest * group.size_mw, group.name));
  }
  return group;
}

void correlate_by_group(const Value& settings, const std::vector<std::string>& names, Model& model) {
  const std::vector<Value>& listed = settings["groups"].items;
  const Value& rows = settings["matrix"];
  Matrix correlation;
  for (const Value& row : rows.items) correlation.push_back(row.numbers());
  const auto fits = [&](const auto& entries) { return entries.size() == listed.size(); };
  if (!fits(correlation) || !std::ranges::all_of(correlation, fits)) {
    throw InputError(rows.where, fmt::format("the matrix is not {0} by {0}", listed.size()),
                     "give one row and one column for each of 'groups'");
  }
  const Matrix loadings = factor_loadings(correlation, rows.where);
  for (std::size_t row = 0; row < listed.size(); ++row) {
    GroupSettings& group = model.groups[index_of_name(listed[row], names, "BRP group")];
    if (!group.loadings.empty()) {
      throw InputError(listed[row].where, fmt::format("'{}' is listed twice", group.name), "list each group once");
    }
    group.loadings = loadings[row];
    model.common_shocks.push_back(group.name);
  }
}

}  // namespace

std::vector<double> checked_options(const Value& group, const Value& learner) {
  std::vector<double> options = group.has("options") ? options_of(group["options"]) : std::vector<double>();
  const LearnerType::Options use = learner_type(learner).options;
  if (options.empty() && use != LearnerType::Options::unused) {
    throw InputError(group.where,
                     fmt::format("'{}' learns by {} but has no 'options'", group["name"].text, learner["type"].text),
                     "add, for example, options: {from: -0.02, to: 0.02, count: 9}");
  }
  if (options.size() == 1 && use == LearnerType::Options::give_range) {
    throw InputError(group["options"].where, fmt::format("{} needs a range of positions", learner["type"].text),
                     "give at least two options: the lowest and the highest");
  }
  // Making a learner checks what lies between its parameters.
  make_learner({Batch(0, {0}), "", {1, 1}, learner, options});
  return options;
}

void build_population(const Value& scenario, Inputs& inputs, Model& model) {
  const std::vector<std::string> names = checked_names(scenario["brps"].items, "BRP group");
  for (const Value& settings : scenario["brps"].items)
    model.groups.push_back(group_of(with_default_learner(settings, scenario), inputs));

  const Value* correlation = scenario.find("error_correlation");
  if (correlation == nullptr) return;
  if (correlation->is_record()) return correlate_by_group(*correlation, names, model);
  model.common_shocks = {""};
  for (GroupSettings& group : model.groups) group.loadings = {std::sqrt(correlation->number)};
}

}  // namespace brpsim
