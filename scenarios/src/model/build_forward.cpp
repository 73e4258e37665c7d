#include "scenarios/src/model/build_forward.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "scenarios/src/model/naming.hpp"

namespace brpsim {
namespace {

ForwardModel::Generators generators_of(const Value& settings) {
  return {settings["count"].number, settings["cost_slope"].number, settings.number_or("risk_aversion", 0)};
}

void refuse_other_ladders(const Value& scenario) {
  std::vector<Value> holders = scenario.items_of("interventions");
  holders.push_back(scenario);
  for (const Value& holder : holders) {
    for (const char* key : {"balancing", "providers", "reserves", "services"}) {
      if (holder.has(key))
        throw InputError(
            holder[key].where,
            fmt::format("'{}' does not go with a forward market, whose flexible generators do the balancing", key),
            "remove it");
    }
  }
  if (scenario["steps"].number > 1)
    throw InputError(scenario["steps"].where, "a forward market has one real-time price a round", "remove 'steps'");
}

}  // namespace

ForwardModel build_forward(const Value& scenario, const std::vector<GroupSettings>& groups, Inputs& inputs) {
  refuse_other_ladders(scenario);
  const Value& settings = scenario["day_ahead"]["forward"];
  ForwardModel model;
  model.retail_price = settings["retail_price"].number;
  model.flexible = generators_of(settings["flexible"]);
  if (settings.has("inflexible")) model.inflexible = generators_of(settings["inflexible"]);
  model.warm_up = settings["warm_up"].integer();
  model.recency = settings["recency"].number;
  if (model.warm_up > scenario["burn_in"].integer()) {
    inputs.warn(
        settings.where,
        fmt::format("parties do not act on what they learn until round {} ('warm_up'), which is after 'burn_in'",
                    model.warm_up));
  }
  if (settings["retailers"].items.empty())
    throw InputError(settings.where, "the forward market has no buyers", "list a group of BRPs under 'retailers'");
  for (const Value& entry : settings["retailers"].items) {
    const std::size_t index = index_of_name(entry["brp"], names_of(groups), "BRP group");
    const GroupSettings& group = groups[index];
    if (std::ranges::count(model.retailers, index, &ForwardModel::Buyers::group) > 0)
      throw InputError(entry.where, fmt::format("'{}' is listed twice", group.name), "list each group once");
    if (group.name == "flexible" || group.name == "inflexible")
      throw InputError(entry.where, fmt::format("'{}' names the generators in results", group.name),
                       "rename the group");
    if (group.learner["type"].text != "fixed" || group.learner.number_or("position", 0) != 0) {
      throw InputError(
          group.learner.where,
          fmt::format("'{}' takes its position in the forward market, so its learner would do nothing", group.name),
          "remove its 'learner'");
    }
    model.retailers.push_back({index, entry["risk_aversion"].number});
  }
  return model;
}

double error_scale(const Value& scenario, const Value& design) {
  const Value* gate = design.find("gate_closure");
  if (gate == nullptr) return 1;
  const Value* forecast = scenario.find("forecast");
  if (forecast == nullptr)
    throw InputError(gate->where, "nothing says how errors depend on the gate closure",
                     "add, for example, forecast: {horizon: 1h}");
  const double floor = (*forecast)["floor"].number;
  return floor + (1 - floor) * std::pow(gate->number / (*forecast)["horizon"].number, (*forecast)["exponent"].number);
}

}  // namespace brpsim
