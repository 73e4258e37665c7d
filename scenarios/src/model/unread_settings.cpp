#include "scenarios/src/model/unread_settings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "agents/learning/learner_table.hpp"
#include "markets/settlement/design_table.hpp"

namespace brpsim {
namespace {

bool anyone_reads(const ZoneModel& zone, Observed figure) {
  return std::ranges::any_of(zone.decisions,
                             [&](const DecisionSettings& decision) { return may_read(decision.learner, figure); });
}

void warn_of_unread_design(const Value& design, ZoneBuilder& builder) {
  const ZoneModel& zone = builder.zone;
  const auto warn = [&](const char* key, bool is_read, const char* why) {
    if (design.has(key) && !is_read && (!design[key].is_number() || design[key].number != 0))
      builder.inputs.warn_unread(design[key].where, fmt::format("'{}' changes nothing, because {}", key, why));
  };
  const std::vector<Value>& strategies = builder.keys.items_of("strategies");
  warn("publication_delay",
       (design.number_or("delays_rounds", 1) != 0 &&
        (anyone_reads(zone, Observed::published_imbalance) || anyone_reads(zone, Observed::published_spread))) ||
           std::ranges::count(zone.decisions, "dispatch", &DecisionSettings::choice) > 0 ||
           std::ranges::any_of(strategies, [](const Value& keys) { return keys.has("signal"); }),
       "nobody reads what is published; best_response does, as does any rule with responds_to: [published_imbalance]");
  warn("gate_closure",
       std::ranges::any_of(zone.groups,
                           [](const GroupSettings& group) { return group.error.sd > 0 || group.information; }) ||
           builder.is_one_of_several(),
       "no BRP has a forecast error or a signal");
}

// Designs that read the index stand beside those that do not, so it is enough that one case does.
void warn_of_unread_index(ZoneBuilder& builder) {
  const Value* keys = builder.keys.find("intraday");
  if (keys == nullptr || keys->has("market") || keys->has("book") || builder.keys.has("strategies") ||
      builder.scenario.has("sweep"))
    return;
  std::vector<Value> designs = builder.scenario["designs"].items;
  designs.push_back(builder.zone.design);
  for (const Value* holder : {&builder.scenario, &builder.keys}) {
    for (const Value& change : holder->items_of("interventions")) {
      if (change.has("design")) designs.push_back(change["design"]);
    }
  }
  const auto reads_it = [](const Value& design) {
    return std::ranges::count(needs_of(design), Need::intraday_price) > 0;
  };
  if (std::ranges::any_of(designs, reads_it) || anyone_reads(builder.zone, Observed::intraday_spread)) return;
  builder.inputs.warn_unread(
      keys->where,
      "'intraday.price' changes nothing, because no design reads it; for BRPs to trade at it, add market: {impact: 0}");
}

}  // namespace

void warn_of_unread_settings(ZoneBuilder& builder) {
  const ZoneModel& zone = builder.zone;
  warn_of_unread_index(builder);
  warn_of_unread_design(zone.design, builder);
  for (const Intervention& change : zone.interventions) {
    if (change.design) warn_of_unread_design(*change.design, builder);
  }
  for (const DecisionSettings& decision : zone.decisions) {
    const auto group = std::ranges::find(zone.groups, decision.party, &GroupSettings::name);
    const InformationSettings shares =
        group == zone.groups.end() ? InformationSettings() : group->information.value_or(InformationSettings());
    const Value& learner = decision.learner;
    const auto warn = [&](const std::string& message) { builder.inputs.warn_unread(learner.where, message); };
    if ((shares.own > 0 || shares.system > 0) && !(shares.own > 0 && may_read(learner, Observed::forecast)) &&
        !(shares.system > 0 && may_read(learner, Observed::signal))) {
      warn(
          fmt::format("'{}' has 'information', but under {} it does not act on it; use best_response, or set "
                      "'close_forecast' or 'against_signal'",
                      decision.party, learner["type"].text));
    }
    if (shares.system == 0 && learner.number_or("against_signal", 0) != 0)
      warn(fmt::format("'against_signal' changes nothing, because '{}' has no signal", decision.party));
    if (shares.own == 0 && learner.number_or("close_forecast", 0) != 0 &&
        (group == zone.groups.end() || (!group->information && group->error.mean == 0)))
      warn(fmt::format("'close_forecast' changes nothing, because '{}' has no forecast", decision.party));
  }
}

}  // namespace brpsim
