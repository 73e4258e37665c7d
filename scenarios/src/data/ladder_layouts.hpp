// The shapes in which operators publish ladders over time.
#pragma once

#include "scenarios/src/data/ladder_history.hpp"
#include "scenarios/src/data/table.hpp"

namespace brpsim {

struct LadderSource {
  CellGrid grid;
  std::size_t header_row = 0;
  DataFile file;
};

struct LadderLayout {
  std::string name;
  std::string zone;  // its publisher's, which wins over the user's
  bool (*is_header)(const Row&);
  std::vector<LadderHistory> (*read)(LadderSource);
};

const std::vector<LadderLayout>& ladder_layouts();

// regelleistung.net's anonymous list of bids.
bool is_bid_list_header(const Row& row);
std::vector<LadderHistory> read_bid_list(LadderSource source);

// The user's own: a time, a direction, a volume and a price in each row.
bool is_own_ladder_header(const Row& row);
std::vector<LadderHistory> read_own_ladder_history(LadderSource source);

}  // namespace brpsim
