#include "scenarios/src/parties/assets.hpp"

#include <fmt/format.h>

#include <cmath>

#include "agents/assets/brp_assets.hpp"

namespace brpsim {
namespace {

FlexibilitySettings flexibility_of(const Value& keys) {
  const double mw = keys["mw"].number;
  if (keys["type"].text == "battery") return battery_from(keys);
  if (keys["type"].text == "curtailable")
    return {.battery = {.down_mw = mw}, .has_store = false, .subsidy = keys["subsidy"].number};
  // Load that has run ahead is a full store, and load that is behind an empty one.
  const double mwh = mw * keys["hours"].number;
  return {.battery = {.up_mw = mw, .down_mw = mw, .lowest_mwh = -mwh, .highest_mwh = mwh}, .wear = keys["wear"].number};
}

void declare_dispatch(Value keys, const GroupSettings& group, bool has_store, ZoneBuilder& builder) {
  const Value* learner = keys.find("learner");
  const bool has_learner = learner != nullptr;
  if (has_learner && ((*learner)["type"].text == "best_response" || (*learner)["type"].text == "newsvendor"))
    throw InputError(learner->where, (*learner)["type"].text + " chooses an imbalance, and cannot steer an asset",
                     "remove 'learner', and the asset learns by its own rule; or use neural");
  if (has_learner && keys["use"].text == "within_period")
    throw InputError(learner->where, "a learner chooses before the gate, when this asset does nothing",
                     "remove it, or change 'use'");
  keys.set("count", Value::of(static_cast<double>(group.count)));
  builder.decision(keys, {.party = keys["name"].text,
                          .choice = "dispatch",
                          .unit = "share of power",
                          .options = has_store ? std::vector{-1.0, -0.5, 0.0, 0.5, 1.0} : std::vector{-1.0, -0.5, 0.0},
                          .has_own_rule = !has_learner});
}

void add_asset(Value keys, std::size_t group_index, ZoneBuilder& builder) {
  const GroupSettings& group = builder.zone.groups[group_index];
  if (group.is_trader)
    throw InputError(keys.where, "a trader meters nothing, so it has no assets",
                     "remove them, or change the BRP's 'kind'");
  if (!keys.has("name")) {
    Value name = Value::of(group.name + "_" + keys["type"].text);
    name.where = keys.where;
    keys.set("name", name);
  }
  const std::string name = keys["name"].text;
  const Value* reserve = keys.find("reserve");
  const AssetSettings settings{
      .name = name,
      .group = group_index,
      .flexibility = flexibility_of(keys),
      .available = builder.series(keys.has("available") ? keys["available"] : Value::of(1), {Dimension::price}),
      .reserve_income = reserve != nullptr ? (*reserve)["mw"].number * (*reserve)["price"].number : 0,
      .trades_ahead = keys["use"].text != "within_period",
      .reacts = keys["use"].text != "ahead",
      .longest_delay_steps = builder.zone.longest_delay_steps};
  for (std::int64_t round = 0; round < std::min<std::int64_t>(builder.model.rounds, 1000); ++round) {
    // A little beyond 1 is noise, and is cut off.
    if (const double share = settings.available.expected(round, builder.model.clock); share > 1.5)
      throw InputError(keys["available"].where, fmt::format("'available' is a share from 0 to 1, but is {:g}", share),
                       "divide a percentage by 100, and MW by the plant's 'mw'; for a file, use 'scale'");
  }
  declare_dispatch(keys, group, settings.flexibility.has_store, builder);
  builder.metric({"subsidy_saved", "money", "Subsidy that curtailed plants did not claim"});
  builder.metric({"profit:" + name, "money", "What one such asset earns its BRP", true});
  builder.metric({"profit_per_mw:" + name, "money/MW", "That profit, for each MW that is free to use"});
  builder.metric({"output_mw:" + name, "MW", "Output of all of them, against doing nothing", true});
  builder.metric({"reaction_mw:" + name, "MW", "The part of that which was not scheduled, and so is imbalance", true});
  builder.metric({"charge_mwh:" + name, "MWh", "Energy in all of them at the end of the round", true});
  builder.metric(
      {"overshoot_share:" + name, "1", "Share of rounds in which their reaction turned the system's imbalance around"});
  builder.add<BrpAssets>(settings);
}

}  // namespace

FlexibilitySettings battery_from(const Value& keys) {
  if (keys.has("mwh") == keys.has("hours"))
    throw InputError(keys.where, "a battery's store is given by 'mwh' or by 'hours'", "give one of them");
  const double mw = keys["mw"].number;
  const double mwh = keys.number_or("mwh", mw * keys.number_or("hours", 0));
  const double one_way = std::sqrt(keys["efficiency"].number);
  FlexibilitySettings settings{.battery = {mw, mw, 0, mwh, one_way, one_way}, .wear = keys["wear"].number};
  if (keys.has("cycles_a_day")) settings.daily_mwh = keys["cycles_a_day"].number * mwh;
  const Value* reserve = keys.find("reserve");
  if (reserve == nullptr) return settings;
  const double held_mw = (*reserve)["mw"].number;
  const double held_mwh = held_mw * (*reserve)["hours"].number;
  Battery& free = settings.battery;
  free = {mw - held_mw, mw - held_mw, held_mwh / one_way, mwh - held_mwh * one_way, one_way, one_way};
  if (free.up_mw <= 0 || free.lowest_mwh >= free.highest_mwh) {
    throw InputError(
        reserve->where,
        fmt::format("a battery of {:g} MW and {:g} MWh has nothing left once it holds {:g} MW and {:g} MWh each way",
                    mw, mwh, held_mw, held_mwh),
        "sell less as reserve, or make the battery larger");
  }
  return settings;
}

void add_assets(ZoneBuilder& builder) {
  for (std::size_t index = 0; const Value& group : builder.keys["brps"].items) {
    for (const Value& keys : group.items_of("assets")) add_asset(keys, index, builder);
    ++index;
  }
}

}  // namespace brpsim
