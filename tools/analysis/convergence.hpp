#pragma once

#include "engine/statistics/estimate.hpp"
#include "tools/analysis/trace_table.hpp"

namespace brpsim {

// Whether a case's metrics were still moving after the burn-in, from the first half of those rounds to the second.
struct Convergence {
  // `driven`: they moved, but so did the scenario's own inputs, so learning need not be the cause.
  enum class Status { settled, drifting, driven, too_short };

  Status status = Status::too_short;
  std::string quantity;  // the one that moved most clearly
  Estimate drift;
  std::int64_t suggested_burn_in = 0;
  std::int64_t suggested_rounds = 0;

  [[nodiscard]] std::string status_name() const;
};

// A quantity to watch, and the change in it that is too small to matter however certain it is.
struct Watched {
  std::string label;
  double negligible = 0;
};

// Over the blocks from `first` up to `last`.
Convergence judge_convergence(const TraceTable& trace, std::size_t first, std::size_t last,
                              const std::vector<Watched>& watched, bool steady_inputs);

}  // namespace brpsim
