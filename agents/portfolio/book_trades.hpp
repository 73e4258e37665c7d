#pragma once

#include "engine/simd/cells.hpp"

namespace brpsim {

// What became of a group's positions in the intraday book. Premiums are over the day-ahead price.
struct BookTrades {
  explicit BookTrades(Cells cells)
      : positions(cells.array<double>()), premiums_paid(positions), marginal_premiums(positions), impact(cells.width) {}

  Array<double> positions;          // as far as the book filled them
  Array<double> premiums_paid;      // in money
  Array<double> marginal_premiums;  // per MWh, of the last MW that each traded
  std::vector<double> impact;       // by lane: how far a MW has lately moved that
};

}  // namespace brpsim
