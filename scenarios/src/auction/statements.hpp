// Who pays whom, once the markets have cleared.
#pragma once

#include "scenarios/src/auction/auction_result.hpp"

namespace brpsim {

void settle_day_ahead(const AuctionMarket& market, const ClearedBook& book, AuctionResult& result);
void settle_real_time(const AuctionMarket& market, AuctionResult& result);
// Pays for services and units' losses, and charges those and the reserve to the buyers.
void recover_operator_costs(const AuctionMarket& market, AuctionResult& result);

}  // namespace brpsim
