#include "scenarios/src/parties/informed_brps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "agents/learning/learner_table.hpp"
#include "scenarios/src/model/check_design.hpp"
#include "scenarios/src/parties/parties.hpp"

namespace brpsim {
namespace {

// A share that has nothing to be about becomes 0.
void drop_idle_shares(const Value& keys, const GroupSettings& group, InformationSettings& shares,
                      ZoneBuilder& builder) {
  const auto warn = [&](const char* key, const std::string& why) {
    builder.inputs.warn_unread(keys[key].where,
                               fmt::format("'{}' tells '{}' nothing, because {}", key, group.name, why));
  };
  if (group.error.sd == 0 && keys["own"].number > 0) warn("own", "it has no forecast error; give it an 'error'");
  if (group.error.sd == 0) shares.own = 0;
  if (shares.system > 0 && !builder.zone.external_imbalance_varies) {
    warn("system", "the external imbalance holds no surprise; make external_imbalance_mw a random process or a file");
    shares.system = 0;
  }
  if (shares.common > 0 && keys["system"].number == 0) warn("common", "it has no signal; set 'system' above 0");
}

}  // namespace

void read_information(const Value& keys, GroupSettings& group, ZoneBuilder& builder) {
  const double scale = error_scale(builder.scenario, builder.zone.design);
  const Value* given = keys.find("information");
  if (group.recorded_error_mw && scale != 1 && (given == nullptr || (1 - (*given)["own"].number) * scale * scale > 1)) {
    throw InputError(builder.zone.design["gate_closure"].where,
                     fmt::format("this would change the errors of '{}', which are recorded", group.name),
                     "give that group 'information', which the gate closure then changes instead");
  }
  if (given == nullptr) {
    group.error.sd *= scale;
    return;
  }
  if (is_forward_retailer(keys, builder.keys)) {
    throw InputError(given->where,
                     fmt::format("'{}' takes its whole position in the forward market, which clears before anything "
                                 "is known of the round",
                                 group.name),
                     "remove 'information', or take the group out of the forward market's 'retailers'");
  }
  // The gate closure scales what is still unknown of the error, and the noise in the signal. An earlier gate than the
  // one at which nothing is known makes the error itself larger, as it does without information.
  const double unknown = (1 - (*given)["own"].number) * scale * scale;
  const double system = (*given)["system"].number;
  group.error.sd *= std::sqrt(std::max(unknown, 1.0));
  InformationSettings shares{.own = scale == 1 ? (*given)["own"].number : std::max(1 - unknown, 0.0),
                             .system = system == 0 ? 0 : system / (system + (1 - system) * scale * scale),
                             .common = (*given)["common"].number};
  drop_idle_shares(*given, group, shares, builder);
  if (shares.own > 0) {
    double common_variance = 0;
    for (const double loading : group.loadings) common_variance += loading * loading;
    const Process& error = group.error;
    shares.expectation =
        builder.inputs.cached<Expectation>(fmt::format("{} {} {} {} {}", error.shocks.degrees_of_freedom, error.p_high,
                                                       error.autocorrelation, common_variance, shares.own),
                                           [&] { return Expectation(error, common_variance, shares.own); });
    builder.metric({"forecast_closed:" + group.name, "1", "The share of its forecast that a BRP trades away"});
  }
  if (shares.system > 0) {
    builder.metric({"signal_response:" + group.name, "1",
                    "MW that a BRP sells for each MW of external imbalance that it expects"});
  }
  group.information = shares;
}

void act_on_information(const GroupSettings& group, Value& learner) {
  using enum LearnerType::Observation;
  const LearnerType::Observation use = learner_type(learner).observation;
  if (!group.information || (use != through_copies && use != closes_forecast)) return;
  if (!learner.has("close_forecast")) learner.set("close_forecast", Value::of(1));
  if (learner.has("responds_to") || use != through_copies) return;
  Value figures = Value::list();
  if (group.information->own > 0) figures.items.push_back(Value::of("forecast"));
  if (group.information->system > 0) figures.items.push_back(Value::of("signal"));
  learner.set("responds_to", figures);
}

}  // namespace brpsim
