#include "scenarios/src/assembly/interventions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/names.hpp"
#include "markets/settlement/design_table.hpp"
#include "scenarios/src/model/build_balancing.hpp"
#include "scenarios/src/model/check_design.hpp"
#include "scenarios/src/model/naming.hpp"

namespace brpsim {
namespace {

bool is_listed(const Value& list, const std::string& name, const std::vector<std::string>& names, const char* what) {
  bool listed = false;
  for (const Value& entry : list.one_or_many()) listed |= names[index_of_name(entry, names, what)] == name;
  return listed;
}

// The scenario's interventions are for the first zone, unless they name others.
std::vector<Value> entries_for(const ZoneBuilder& builder) {
  std::vector<Value> entries;
  for (const Value& entry : builder.scenario.items_of("interventions")) {
    if (entry.has("zone") ? is_listed(entry["zone"], builder.zone.name, zone_names(builder.scenario), "zone")
                          : builder.zone.is_first)
      entries.push_back(entry);
  }
  if (!builder.zone.is_first) std::ranges::copy(builder.keys.items_of("interventions"), std::back_inserter(entries));
  std::ranges::stable_sort(entries, {}, [](const Value& entry) { return entry["round"].number; });
  return entries;
}

Outage outage_of(const Value& settings, const ZoneModel& zone) {
  const std::size_t group = index_of_name(settings["brp"], names_of(zone.groups), "BRP group");
  const auto member = static_cast<std::size_t>(settings["member"].integer());
  if (member >= zone.groups[group].count) {
    throw InputError(settings["member"].where, fmt::format("'{}' has no member {}", settings["brp"].text, member),
                     fmt::format("members count from 0 to {}", zone.groups[group].count - 1));
  }
  return {.group = group, .member = member, .mw = settings["mw"].number, .periods = settings["periods"].integer()};
}

void check_replacement(const Value& next, const Value& last, ZoneBuilder& builder) {
  use_design(next, builder);
  if (error_scale(builder.scenario, next) != error_scale(builder.scenario, last)) {
    throw InputError(next.where,
                     "the gate closure cannot change during a run: it sets the size of the forecast errors, so the "
                     "BRPs before and after would be different parties",
                     "give this design the 'gate_closure' of the one that it replaces, or compare two designs");
  }
  for (const char* key : {"publication_delay", "negative_prices"}) {
    if (last.has(key) && !next.has(key))
      builder.inputs.warn(next.where, fmt::format("this design ends the '{}' of the one that it replaces", key));
  }
}

LadderMoves moves_of(const Value& keys, ZoneBuilder& builder) {
  const auto series = [&](const std::string& key, double absent, Dimension dimension) {
    return builder.series(keys.has(key) ? keys[key] : Value::of(absent), {dimension});
  };
  const auto side = [&](const std::string& name) {
    return LadderMoves::Side{.scale = series(name + "_scale", 1, Dimension::price),
                             .shift = series(name + "_shift", 0, Dimension::price)};
  };
  return {.sides = {side("up"), side("down")}, .is_published = keys.number_or("published", 1) != 0};
}

Balancing ladders_of(const Value& settings, ZoneBuilder& builder) {
  if (builder.day_ahead("forward") == nullptr) {
    Balancing built = build_balancing(settings, builder.scenario, builder.zone.given_price, builder.inputs);
    if (const Value* moves = settings.find("moves"))
      built.moves = std::make_shared<const LadderMoves>(moves_of(*moves, builder));
    return built;
  }
  throw InputError(settings.where,
                   "'balancing' does not go with a forward market, whose flexible generators do the balancing: their "
                   "marginal cost is the real-time price that parties hedge against",
                   "remove it; further bids can come from 'providers'");
}

}  // namespace

std::vector<std::string> zone_names(const Value& scenario) {
  std::vector<Value> zones{Value::record()};
  zones.front().set("name", scenario.has("zone") ? scenario["zone"] : Value::of("home"));
  for (const Value& zone : scenario.items_of("zones")) zones.emplace_back(Value::record()).set("name", zone["name"]);
  return checked_names(zones, "zone");
}

void read_cooperation(const Value& design, std::int64_t round, const Value& scenario, Model& model) {
  if (!design.has("cooperation")) return;
  const Cooperation cooperation = model.cooperation[round] = make_rulebook(design, 1).cooperation;
  if (cooperation == Cooperation::apart || !scenario.items_of("borders").empty()) return;
  throw InputError(design["cooperation"].where, "'cooperation' needs 'zones', and 'borders' between them",
                   "add, for example, borders: [{from: home, to: NAME, capacity_mw: 200}]");
}

void add_ladders_and_interventions(ZoneBuilder& builder) {
  ZoneModel& zone = builder.zone;
  Value ladder_keys = Value::record();
  if (const Value* given = builder.keys.find("balancing")) {
    zone.balancing = ladders_of(ladder_keys = *given, builder);
  } else if (builder.day_ahead("forward") != nullptr) {
    zone.balancing.ladders = zone.balancing.standing = std::make_shared<LadderSchedule>(LadderSchedule{{Ladder()}, {}});
  } else {
    throw InputError(builder.keys.where,
                     fmt::format("the {} lacks the key 'balancing'", zone.is_first ? "scenario" : "zone"),
                     "add, for example, balancing: {up: [{mw: 100, price: 80}], down: [{mw: 100, price: 20}]}");
  }
  Value design = zone.design;
  for (const Value& entry : entries_for(builder)) {
    if (!entry.has("design") && !entry.has("balancing") && !entry.has("outage"))
      throw InputError(entry.where, "this intervention changes nothing", "add 'design', 'balancing' or 'outage'");
    const std::int64_t round = entry["round"].integer();
    if (round >= builder.model.rounds)
      builder.inputs.warn_unread(entry.where, fmt::format("the run ends before this intervention at round {}", round));
    if (entry.has("only") && !is_listed(entry["only"], builder.model.design_name,
                                        checked_names(builder.scenario["designs"].items, "design"), "design"))
      continue;
    Intervention& change = zone.interventions.emplace_back(Intervention{.round = round});
    if (const Value* next = entry.find("design")) {
      check_replacement(*next, design, builder);
      read_cooperation(*next, round, builder.scenario, builder.model);
      change.design = design = *next;
    }
    if (const Value* changes = entry.find("balancing")) {
      if (changes->has("file")) {
        ladder_keys.erase("up");
        ladder_keys.erase("down");
      }
      if (ladder_keys.items.empty()) ladder_keys.where = changes->where;
      for (const Value& key : changes->items) ladder_keys.set(key.key, key);
      change.balancing = ladders_of(ladder_keys, builder);
    }
    if (const Value* loss = entry.find("outage")) change.outage = outage_of(*loss, zone);
  }
}

}  // namespace brpsim
