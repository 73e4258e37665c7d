// The parties and markets around the balancing market, where a scenario has them.
#pragma once

#include <array>

#include "agents/wholesale/retail.hpp"
#include "agents/wholesale/storage.hpp"
#include "agents/wholesale/suppliers.hpp"
#include "agents/wholesale/thermal_fleet.hpp"
#include "markets/wholesale/network.hpp"

namespace brpsim {

struct WholesaleModel {
  bool has_auction = false;
  bool pay_as_bid = false;
  AuctionRules rules;
  Network network;
  std::size_t balancing_node = 0;   // whose price the BRPs' costs are measured against
  std::vector<double> load_shares;  // by node
  std::vector<SupplierSettings> suppliers;
  std::vector<CommittedUnit> committed;
  std::size_t commitment_rounds = 1;
  std::optional<std::array<double, 2>> reserves_mw;
  double services_per_hour = 0;
  std::vector<StorageSettings> stores;
  RetailSettings retail;
};

}  // namespace brpsim
