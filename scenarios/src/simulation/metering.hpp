// Taking a round's readings from the market and the BRPs.
#pragma once

#include "scenarios/src/simulation/external_party.hpp"
#include "scenarios/src/simulation/readings.hpp"

namespace brpsim {

// Over a round's settlement periods, money adds up and all else is averaged. The operator's balance still lacks the
// BRPs' costs.
void read_market(const ImbalanceMarket& market, const ExternalParty& external, std::span<const double> system_mw,
                 Readings& readings);

void read_groups(const std::vector<BrpGroup>& groups, Readings& readings);

}  // namespace brpsim
