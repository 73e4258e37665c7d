#include "scenarios/src/equilibrium/equilibrium_study.hpp"

#include <algorithm>

#include "engine/core/names.hpp"
#include "engine/parameters/check.hpp"
#include "scenarios/src/equilibrium/competitive_case.hpp"
#include "scenarios/src/equilibrium/supply_function.hpp"
#include "scenarios/src/schema/sweep.hpp"

namespace brpsim {
namespace {

struct EquilibriumModel {
  Spec keys;
  double no_penalty;
  std::string penalty_help;
  Value (*solve)(const Value& settings, double penalty);
};

// The first is the default.
const std::vector<EquilibriumModel>& equilibrium_models() {
  static const std::vector<EquilibriumModel> models{
      {competitive_declaration(), 1, "k: the short pay k times the real-time price, the long get 1/k of it",
       solve_competitive},
      {supply_function_declaration(), 0,
       "k: the reseller pays 1 + k times the real-time price when short, and gets 1/(1 + k) of it when long",
       solve_supply_function},
  };
  return models;
}

std::size_t model_index(const Value& raw, const std::vector<Spec>& models) {
  const Value* settings = raw.find("equilibrium");
  const Value* model = settings != nullptr ? settings->find("model") : nullptr;
  if (model == nullptr) return 0;
  const std::vector<std::string> names = names_of(models);
  const std::string name = check_value(*model, spec::choice("model", "", names), "equilibrium.model").text;
  return std::find(names.begin(), names.end(), name) - names.begin();
}

Value point_of(const Sweep& sweep, std::size_t point) {
  Value record = Value::record();
  const std::vector<std::string> keys = sweep.keys();
  const std::vector<std::string> values = sweep.values_at(point);
  for (std::size_t k = 0; k < keys.size(); ++k) {
    const std::optional<double> number = parse_setting_number(values[k]);
    record.set(keys[k], number ? Value::of(*number) : Value::of(values[k]));
  }
  return record;
}

}  // namespace

std::vector<Spec> equilibrium_model_keys() {
  std::vector<Spec> records;
  for (const EquilibriumModel& model : equilibrium_models()) {
    const Spec name = spec::choice("model", "Which model", {model.keys.name});
    const Spec penalty =
        spec::one_or_many("penalty", model.penalty_help + "; one case each", spec::number().at_least(model.no_penalty));
    records.push_back(
        spec::record(model.keys.name, model.keys.help,
                     {records.empty() ? name.or_default(model.keys.name) : name, penalty.or_default(model.no_penalty)})
            .with(model.keys.members));
  }
  return records;
}

Spec equilibrium_declaration(const std::vector<Spec>& models) {
  using namespace spec;
  const std::string help = "The market, with the keys of its model";
  return record("", "An equilibrium scenario",
                {integer("version", "The scenario format").between(1, 1).or_default(1),
                 text("extends", "Another scenario file, whose keys this one adds to or replaces").optional(),
                 text("name", "A title for results").optional(),
                 models.size() == 1 ? models.front().named("equilibrium", help) : one_of("equilibrium", help, models),
                 Sweep::declaration().named("sweep", "Solves each point; its keys are written as for --set")});
}

EquilibriumStudy solve_equilibria(const Value& raw) {
  const std::vector<Spec> models = equilibrium_model_keys();
  const std::size_t model = model_index(raw, models);
  const Spec declared = equilibrium_declaration({models[model]});
  const Sweep sweep = raw.has("sweep") ? Sweep(check_value(raw["sweep"], Sweep::declaration(), "sweep"), 1) : Sweep();

  // Every point is checked before the first is solved.
  std::vector<Value> scenarios;
  for (std::size_t point = 0; point < sweep.size(); ++point) {
    Value changed = raw;
    changed.erase("sweep");
    sweep.apply(point, changed);
    scenarios.push_back(check_value(changed, declared));
  }
  EquilibriumStudy study{scenarios.front().text_or("name", "equilibrium"), models[model].name, {}};
  for (std::size_t point = 0; point < sweep.size(); ++point) {
    const Value& settings = scenarios[point]["equilibrium"];
    const std::vector<Value> penalties = settings["penalty"].one_or_many();
    if (penalties.empty()) throw InputError(settings["penalty"].where, "there is no penalty to solve for", "list one");
    for (const Value& penalty : penalties) {
      Value result = Value::record();
      result.set("penalty", Value::of(penalty.number));
      result.set("point", point_of(sweep, point));
      const Value solved = equilibrium_models()[model].solve(settings, penalty.number);
      for (const Value& figure : solved.items) result.set(figure.key, figure);
      study.cases.push_back(std::move(result));
    }
  }
  return study;
}

}  // namespace brpsim
