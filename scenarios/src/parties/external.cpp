#include <fmt/format.h>

#include "agents/portfolio/external_party.hpp"
#include "scenarios/src/parties/parties.hpp"

namespace brpsim {
namespace {

void warn_of_idle_steps(const ZoneBuilder& builder, const ExternalSettings& external) {
  const auto has_swings = [](const Value& group) { return group.has("swings") && group["swings"]["sd"].number > 0; };
  const bool swings = external.swings_mw.sd > 0 || external.recorded_swings_mw ||
                      std::ranges::any_of(builder.keys["brps"].items, has_swings);
  if (swings == (builder.model.steps > 1) || (!swings && builder.keys.has("strategies"))) return;
  const std::string zone = builder.is_one_of_several() ? " in the zone '" + builder.zone.name + "'" : "";
  builder.inputs.warn_unread(
      builder.scenario["steps"].where,
      swings ? "swings have no effect with one step a period; set 'steps'"
             : "nothing moves between the steps" + zone + "; set 'external_swings_mw' or a group's 'swings'");
}

void warn_of_drifting_repeats(const ZoneBuilder& builder, const ExternalSettings& external) {
  const std::optional<Series>& price = builder.zone.given_price;
  if (builder.model.resampling || !price || !price->recorded || !external.mean_mw.recorded) return;
  const std::int64_t prices = std::ssize(price->recorded->values);
  const std::int64_t imbalances = std::ssize(external.mean_mw.recorded->values);
  const auto [shorter, longer] = std::minmax(prices, imbalances);
  if (longer == builder.model.rounds || longer % shorter == 0) return;
  builder.inputs.warn(builder.keys["external_imbalance_mw"].where,
                      fmt::format("prices and imbalances repeat after {} and {} periods, so their dates drift apart; "
                                  "give both the same 'repeat', such as {}",
                                  prices, imbalances, format_duration(shorter * builder.model.period)));
}

double correlation_with_first_zone(const ZoneBuilder& builder) {
  const Value* given = builder.keys.find("external_correlation");
  if (given == nullptr) return 0;
  for (const Value* zone : {&builder.scenario, &builder.keys}) {
    const Value& series = (*zone)["external_imbalance_mw"];
    if (series.has("type") && series["sd"].number > 0) continue;
    throw InputError(given->where,
                     "'external_correlation' needs a random external imbalance in this zone and the first",
                     "make both a process with an 'sd' above 0, or remove it: files are correlated by their dates");
  }
  return given->number;
}

}  // namespace

void add_external_party(ZoneBuilder& builder) {
  const Value& mean_mw = builder.keys["external_imbalance_mw"];
  ExternalSettings external{.mean_mw = builder.series(mean_mw, {Dimension::power, Role::system_imbalance})};
  if (const Value* swings = builder.keys.find("external_swings_mw")) external.swings_mw = Process::from(*swings);
  if (builder.model.steps > 1 && external.mean_mw.recorded)
    external.recorded_swings_mw =
        recorded_swings(mean_mw, builder.scenario, *external.mean_mw.recorded, builder.inputs);
  external.correlation = correlation_with_first_zone(builder);
  const Series& series = external.mean_mw;
  builder.zone.imbalance_variance += series.process.sd * series.process.sd;
  builder.zone.external_imbalance_is_recorded = series.recorded != nullptr;
  builder.zone.external_imbalance_varies =
      series.recorded ? std::ranges::min(series.recorded->values) < std::ranges::max(series.recorded->values)
                      : series.process.sd > 0;
  warn_of_idle_steps(builder, external);
  warn_of_drifting_repeats(builder, external);
  builder.add<ExternalParty>(std::move(external));
}

}  // namespace brpsim
