#pragma once

#include "agents/gaming/foreign_market.hpp"
#include "agents/party/publication.hpp"
#include "agents/portfolio/imbalance_path.hpp"

namespace brpsim {

// What the strategies of a zone share, beside the zone itself.
struct Surroundings {
  ForeignMarket foreign;
  Publication publication;
  ImbalancePath served_load;  // of plants that sell blocks to a load that moves smoothly
};

}  // namespace brpsim
