#pragma once

#include <map>

#include "scenarios/src/log/log_file.hpp"

namespace brpsim {

// A case's block means, as its log holds them. Each group that picks options adds GROUP/policy_reach: the mean
// absolute option under its policy at the block's end, which shows learning with far less noise than costs do.
struct TraceTable {
  std::vector<std::string> quantities;
  std::vector<double> edges;  // block b is the rounds from edges[b] up to edges[b + 1]
  std::size_t replications = 0;
  std::vector<double> means;                    // [quantity][replication][block]
  std::map<std::string, double> option_ranges;  // by group

  TraceTable(const LogFile& log, const std::string& case_name);

  [[nodiscard]] std::size_t blocks() const { return edges.size() - 1; }
  // The block edge nearest to a round.
  [[nodiscard]] std::size_t edge_near(double round) const;
  [[nodiscard]] std::size_t quantity(const std::string& label) const;
  // Each replication's mean over the blocks from `first` up to `last`.
  [[nodiscard]] std::vector<double> means_over(std::size_t quantity, std::size_t first, std::size_t last) const;
};

}  // namespace brpsim
