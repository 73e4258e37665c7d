#include "scenarios/src/model/zone_scenario.hpp"

#include <fmt/format.h>

#include "scenarios/src/model/naming.hpp"

namespace brpsim {
namespace {

void check_cooperation(const Value& design, const Value& scenario) {
  if (design.text_or("cooperation", "apart") == "apart" || !scenario.items_of("borders").empty()) return;
  throw InputError(design["cooperation"].where, "'cooperation' needs 'zones', and 'borders' between them",
                   "add, for example, borders: [{from: home, to: NAME, capacity_mw: 200}]");
}

void check_zone(const Value& zone, const Value& scenario) {
  if (scenario["day_ahead"].has("forward"))
    throw InputError(zone.where, "a forward market takes one zone only", "use day_ahead.price or day_ahead.auction");
  if (!zone.has("day_ahead") && !scenario["day_ahead"].has("price"))
    throw InputError(zone.where, fmt::format("'{}' cannot share the first zone's auction", zone["name"].text),
                     "give it a price, such as day_ahead: {price: 50}");
  if (zone.has("design") && zone["design"].has("cooperation"))
    throw InputError(zone["design"]["cooperation"].where, "'cooperation' holds for all zones at once",
                     "move it to an entry of 'designs'");
  for (const Value& group : zone["brps"].items) {
    if (group.has("learner") && group["learner"].has("start_from"))
      throw InputError(group["learner"].where, "'start_from' is for the first zone only", "remove it");
  }
}

}  // namespace

std::vector<std::string> checked_zone_names(const Value& scenario) {
  for (const Value& design : scenario["designs"].items) check_cooperation(design, scenario);
  for (const Value& change : scenario.items_of("interventions")) {
    if (change.has("design")) check_cooperation(change["design"], scenario);
  }
  std::vector<Value> zones{Value::record()};
  zones.front().set("name", scenario.has("zone") ? scenario["zone"] : Value::of("home"));
  for (const Value& zone : scenario.items_of("zones")) {
    check_zone(zone, scenario);
    zones.push_back(zone);
  }
  return checked_names(zones, "zone");
}

Value zone_scenario(const Value& scenario, const Value& zone, const Value& case_design) {
  Value own = zone;
  for (const char* key : {"seed", "rounds", "burn_in", "replications", "period", "steps", "start", "timezone",
                          "currency", "forecast", "log", "day_ahead"}) {
    if (scenario.has(key) && !own.has(key)) own.set(key, scenario[key]);
  }
  Value design = zone.has("design") ? zone["design"] : case_design;
  design.erase("cooperation");
  own.set("designs", Value::list({design}));
  return own;
}

}  // namespace brpsim
