// An auction's results as text, JSON and sections of a report.
#pragma once

#include <functional>

#include "scenarios/src/auction/auction_result.hpp"
#include "scenarios/src/auction/curve_market.hpp"
#include "tools/report/page.hpp"

namespace brpsim {

Document describe_auction(const AuctionMarket& market, const AuctionResult& result);
Document describe_curves(const CurveMarket& market);

// In parts, because a year on a large network has millions of numbers.
void write_auction_json(const AuctionMarket& market, const AuctionResult& result,
                        const std::function<void(const std::string&)>& write);
Value curves_json(const CurveMarket& market);

std::vector<Section> auction_sections(const AuctionMarket& market, const AuctionResult& result);
std::vector<Section> curve_sections(const CurveMarket& market);

}  // namespace brpsim
