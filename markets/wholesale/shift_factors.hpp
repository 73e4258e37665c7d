#pragma once

#include "markets/wholesale/network.hpp"

namespace brpsim {

// The flow on each line for a MW that is fed in at a node and taken out at the reference node.
class ShiftFactors {
 public:
  ShiftFactors(const Network& network, std::size_t reference);

  [[nodiscard]] double of(std::size_t line, std::size_t node) const { return factors_[line][node]; }
  [[nodiscard]] double flow_mw(std::size_t line, std::span<const double> injections_mw) const;

 private:
  std::vector<std::vector<double>> factors_;
};

}  // namespace brpsim
