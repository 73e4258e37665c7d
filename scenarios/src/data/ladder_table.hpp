// Finds the header, the columns and the rows of bids in a user's own ladder file.
#pragma once

#include <optional>
#include <string_view>

#include "markets/balancing/ladder.hpp"
#include "scenarios/src/data/table.hpp"

namespace brpsim {

struct LadderTable {
  Table table;
  std::size_t mw = 0;
  std::size_t price = 0;
  std::optional<std::size_t> direction;
};

// Throws InputError if the columns are unclear, or not in MW and per MWh.
LadderTable read_ladder_table(CellGrid grid);

std::optional<Direction> parse_direction(std::string_view cell);

}  // namespace brpsim
