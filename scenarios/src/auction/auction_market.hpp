// An auction scenario, checked and with its names resolved.
#pragma once

#include "markets/wholesale/blocks.hpp"
#include "scenarios/src/auction/order_book.hpp"

namespace brpsim {

struct ContractedService {
  std::size_t party = 0;
  double cost_per_hour = 0;
};

struct RealTimeMeter {
  std::size_t party = 0;
  std::size_t node = 0;
  std::vector<double> net_mw;  // per interval; positive is fed in
  std::vector<double> prices;  // at its node
};

struct AuctionMarket {
  Location where;
  std::vector<std::string> files;
  std::vector<std::string> parties;
  Network network;
  AuctionRules rules;
  bool pay_as_bid = false;
  std::size_t periods = 1;
  double hours = 1;  // of a period

  OrderBook offers, bids, loads;
  std::vector<ThermalUnit> units;
  std::vector<std::size_t> unit_owners;
  std::vector<Block> blocks;
  std::vector<std::size_t> block_owners;
  double time_limit_seconds = 0;

  Location reserve_where;
  std::vector<double> reserve_mw;  // empty: there is no reserve auction
  OrderBook reserve_offers;
  std::vector<ContractedService> services;

  std::size_t intervals = 1;  // in a period
  std::vector<RealTimeMeter> meters;
};

// `auction` has been checked against its declaration. Its paths are relative to `folder`.
AuctionMarket build_auction(const Value& auction, const std::filesystem::path& folder);

}  // namespace brpsim
