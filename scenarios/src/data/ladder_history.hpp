// Ladders that change with time.
#pragma once

#include <optional>

#include "engine/time/instant.hpp"
#include "markets/balancing/bid.hpp"
#include "scenarios/src/data/data_file.hpp"

namespace brpsim {

struct TimedBids {
  Instant start;
  Instant end;
  Bids bids;
  Location where;
};

struct LadderHistory {
  std::string layout;
  std::string product;             // histories of different products stack; those of one product follow each other
  std::vector<TimedBids> periods;  // oldest first, never overlapping
  std::vector<std::string> notes = {};
  std::string zone = {};
  bool has_series = false;  // the file has other columns of numbers too
};

// One history per product in the file; none if the file is not a ladder with times.
std::vector<LadderHistory> read_ladder_histories(const DataFile& file);

// Leaves one history per product. A period that two files share must have the same bids in both.
std::vector<LadderHistory> join_by_product(std::vector<LadderHistory> histories);

// The last period that starts at or before the instant.
const TimedBids* period_at(const LadderHistory& history, Instant instant);

// Each product's period at the instant; none unless all have one.
std::vector<const TimedBids*> periods_covering(const std::vector<LadderHistory>& histories, Instant instant);
Bids stacked(const std::vector<const TimedBids*>& periods);

}  // namespace brpsim
