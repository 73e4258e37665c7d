#include "scenarios/src/model/model.hpp"

namespace brpsim {

std::vector<PlacedDecision> decisions_of(const Model& model) {
  std::vector<PlacedDecision> all;
  for (std::size_t z = 0; z < model.zones.size(); ++z) {
    const ZoneModel& zone = model.zones[z];
    for (const DecisionSettings& decision : zone.decisions) {
      const auto group = std::ranges::find(zone.groups, decision.party, &GroupSettings::name);
      all.push_back({.zone = z,
                     .settings = &decision,
                     .brps = group == zone.groups.end() ? nullptr : &*group,
                     .address = zone.address(decision.party),
                     .label = decision.party + zone.suffix()});
    }
  }
  return all;
}

}  // namespace brpsim
