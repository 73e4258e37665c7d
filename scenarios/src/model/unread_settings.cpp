#include "scenarios/src/model/unread_settings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "agents/learning/learner_table.hpp"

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
      builder.inputs.warn(design[key].where, fmt::format("'{}' changes nothing, because {}", key, why));
  };
  const std::vector<Value>& strategies = builder.keys.items_of("strategies");
  warn("publication_delay",
       (design.number_or("delays_rounds", 1) != 0 &&
        (anyone_reads(zone, Observed::published_imbalance) || anyone_reads(zone, Observed::published_spread))) ||
           std::ranges::any_of(strategies, [](const Value& keys) { return keys.has("signal"); }),
       "nobody reads what is published; best_response does, as does any rule with responds_to: [published_imbalance]");
  warn("gate_closure",
       std::ranges::any_of(zone.groups,
                           [](const GroupSettings& group) { return group.error.sd > 0 || group.information; }) ||
           builder.is_one_of_several(),
       "no BRP has a forecast error or a signal");
}

}  // namespace

void warn_of_unread_settings(ZoneBuilder& builder) {
  const ZoneModel& zone = builder.zone;
  warn_of_unread_design(zone.design, builder);
  for (const Intervention& change : zone.interventions) {
    if (change.design) warn_of_unread_design(*change.design, builder);
  }
  for (const DecisionSettings& decision : zone.decisions) {
    const auto group = std::ranges::find(zone.groups, decision.party, &GroupSettings::name);
    const InformationSettings shares =
        group == zone.groups.end() ? InformationSettings() : group->information.value_or(InformationSettings());
    const Value& learner = decision.learner;
    const auto warn = [&](const std::string& message) { builder.inputs.warn(learner.where, message); };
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
