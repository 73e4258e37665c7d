// What an auction scenario comes to. Money is positive when received.
#pragma once

#include "scenarios/src/auction/auction_market.hpp"

namespace brpsim {

struct PartyStatement {
  double sold_mwh = 0;
  double bought_mwh = 0;
  double day_ahead = 0;
  double real_time = 0;
  double reserve = 0;
  double services = 0;
  double make_whole = 0;
  double fee = 0;

  [[nodiscard]] double total() const { return day_ahead + real_time + reserve + services + make_whole + fee; }
};

struct TradingPeriod {
  std::vector<double> prices;  // by node
  std::vector<double> flows_mw;
  std::vector<double> sold_mw, bought_mw, reserve_mw;  // by party
  double traded_mw = 0;
  double unserved_mw = 0;
  double congestion_rent = 0;
  double reserve_price = 0;
};

// One period's orders, loads last among the bids, with what became of them.
struct ClearedBook {
  std::size_t period = 0;
  OwnedOrders offers, bids;
  std::size_t first_load = 0;
  Clearing clearing;
};

struct MeterStatement {
  std::vector<double> position_mw;            // by period
  std::vector<double> deviation_mwh, amount;  // by interval
};

struct AuctionResult {
  std::vector<TradingPeriod> periods;
  std::vector<PartyStatement> parties;
  PartyStatement system_operator;  // its day-ahead entry is the congestion rent
  double fee_per_mwh = 0;
  std::vector<UnitSchedule> units;
  std::vector<BlockOutcome> blocks;
  double welfare = 0;  // of the orders and blocks, with loads at the price cap
  std::vector<MeterStatement> meters;
  ClearedBook peak;  // the period with the most trade
  std::vector<std::string> warnings;

  // Nothing but rounding, since every payment has a receiver.
  [[nodiscard]] double ledger_residual() const {
    double sum = system_operator.total();
    for (const PartyStatement& party : parties) sum += party.total();
    return sum;
  }
};

// Reserve, then energy, then real time and fees.
AuctionResult run_auction(const AuctionMarket& market);

}  // namespace brpsim
