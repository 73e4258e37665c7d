// The ladder behind the recorded prices, with whatever today's rule adds to them taken off.
#pragma once

#include <array>

#include "engine/parameters/value.hpp"
#include "markets/balancing/period.hpp"
#include "tools/history/assessment/recorded_days.hpp"

namespace brpsim {

// The rule under which the record was made, and how the imbalance moves within one of its periods.
struct RuleInForce {
  Value design;  // checked
  Remuneration remuneration = Remuneration::marginal;
  std::size_t steps = 1;
  double swing_sd_mw = 0;
};

struct NetLadder {
  struct Moves {
    std::vector<double> scale;
    std::vector<double> shift;
  };

  Bids bids;                   // as offsets from the day-ahead price
  std::array<Moves, 2> moves;  // by Direction, with a value for each period
  bool is_from_bids = false;
  double explained_share = 0;  // of the periods in which some ladder gives the recorded price under the rule
};

// In each period, the side that was used is moved until the rule gives the recorded price. The other side is as in the
// nearest period that used it. The ladder's shape is that of the record's bids, or else the mean of these ladders.
NetLadder fit_net_ladder(const RecordedDays& days, const MarketRecord& record, const RuleInForce& rule);

// For a record with bids and no prices. NaN where it has no bids.
std::vector<double> prices_from_bids(const MarketRecord& record, const RuleInForce& rule);

// The swings with which Dutch regulation state 2 is as common as in the record, if it tells. Otherwise those of a
// random walk that changes from period to period as the record does.
double swing_sd_of(const RecordedDays& days, std::size_t steps);

// NaN if the record does not tell.
double state_2_share_of(const RecordedDays& days);

}  // namespace brpsim
