// Readings of how close a zone comes to its limits, and of what it exchanges with other zones.
#pragma once

#include "scenarios/src/simulation/readings.hpp"

namespace brpsim {

const std::vector<Quantity>& security_quantities();
void read_security(const ImbalanceMarket& market, const ReserveLimits& reserves, Readings& readings,
                   std::size_t first_row);

const std::vector<Quantity>& interchange_quantities();
// Also charges the operator for what it imported.
void read_interchange(const ImbalanceMarket& market, Readings& readings, std::size_t first_row);

}  // namespace brpsim
