#include "scenarios/src/schema/gaming_keys.hpp"

#include <algorithm>

#include "agents/gaming/strategy_table.hpp"
#include "markets/settlement/design_table.hpp"

namespace brpsim {

using namespace spec;

std::vector<Spec> gaming_keys(const Spec& options, const SeriesKey& series) {
  const auto limit = [&](const std::string& name, const std::string& help) {
    return series(name, help + "; no limit if left out", "MW").optional();
  };
  const auto reserve = [](const std::string& name, const std::string& help) {
    return number(name, help + "; the ladder's volume if left out").in("MW").at_least(0).optional();
  };
  return {
      record("foreign_market", "The intraday market across the border",
             {series("price", "Its price", "money/MWh"),
              flag("relative_to_day_ahead", "It is an offset from the day-ahead price, before any floor at 0"),
              limit("volume_mw", "What is traded there"),
              number("price_impact", "How far each MW that traders buy there raises the price")
                  .in("money/MWh per MW")
                  .at_least(0)
                  .or_default(0),
              limit("import_capacity_mw", "The border's free capacity towards home"),
              limit("export_capacity_mw", "And away from it")})
          .optional(),
      list("strategies", "Parties that game the imbalance price", strategy_declaration(options)).optional(),
      record("security", "Adds the security metrics, as `strategies` and `zones` do",
             {reserve("up_mw", "The upward reserves"), reserve("down_mw", "The downward reserves")})
          .optional(),
  };
}

std::vector<Spec> zone_keys(const Spec& scenario, std::vector<std::string> party_keys, const SeriesKey& series) {
  Spec zone =
      record("", "A further zone",
             {text("name", "Its metrics end in :NAME"),
              design_declaration().named("design", "Its design; that of each case if left out").optional(),
              number("external_correlation", "Of its external imbalance with the first zone's, where both are random")
                  .between(-1, 1)
                  .optional()});
  party_keys.insert(party_keys.begin(), {"day_ahead", "intraday", "external_imbalance_mw", "external_swings_mw",
                                         "balancing", "brps", "error_correlation", "interventions"});
  for (const std::string& name : party_keys) {
    Spec& key = zone.members.emplace_back(*std::ranges::find(scenario.members, name, &Spec::name));
    key.described_elsewhere = true;
    if (name == "day_ahead")
      key = key.named(name, "Its day-ahead market; the first zone's price if left out").optional();
    if (name == "interventions")
      std::erase_if(key.members.front().members, [](const Spec& s) { return s.name == "zone"; });
  }
  const Spec border = record("", "A border",
                             {text("from", "One zone"), text("to", "The other"),
                              series("capacity_mw", "Its free capacity for balancing, in that direction", "MW"),
                              series("back_mw", "And in the other; the same if left out", "MW").optional()});
  return {
      text("zone", "Names the zone that the keys above describe, where there are several; home if left out").optional(),
      list("zones", "Further zones", zone).between(1, 50).optional(),
      list("borders", "What links the zones, for a design's `cooperation`", border).optional()};
}

}  // namespace brpsim
