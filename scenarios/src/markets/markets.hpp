// The built-in kinds of market. Each function reads its keys, if the zone has them, and adds what they describe.
#pragma once

#include "markets/wholesale/network.hpp"
#include "scenarios/src/model/zone_builder.hpp"

namespace brpsim {

// A zone has one of these three. Each publishes `day_ahead_price`, and `unfloored_price`, which is the same before a
// design's floor at 0.
void add_given_price(ZoneBuilder& builder);
void add_day_ahead_auction(ZoneBuilder& builder);
void add_forward_market(ZoneBuilder& builder);

// Redispatch, and balancing by node.
void add_grid_markets(ZoneBuilder& builder);
bool balances_on_network(const Value& auction);

void add_reserve_auction(ZoneBuilder& builder);
// Every zone has an intraday index, and some a market that moves it.
void add_intraday_market(ZoneBuilder& builder);
std::optional<IntradayTerms> intraday_terms(const Value& zone_keys);
// Null if the zone has none.
const Value* intraday_book_of(const Value& zone_keys);
// The operator's check of the imbalance against its reserves.
void add_security(ZoneBuilder& builder);

// The nodes and lines of the zone's auction; one node if it has none.
Network network_of(const ZoneBuilder& builder);
// Where a party with these keys stands in it.
std::size_t node_of(const Value& keys, const Network& network);
// By node; they add up to 1.
std::vector<double> load_shares_of(const Value& auction, const Network& network);

// Whether the zone has an auction, providers, reserves or services.
bool has_wholesale_side(const ZoneBuilder& builder);

}  // namespace brpsim
