#include "markets/wholesale/shift_factors.hpp"

#include <cmath>

#include "engine/statistics/regression.hpp"

namespace brpsim {

// Gauss-Jordan elimination inverts the susceptances. They need no pivoting, and LAPACK's last digits would depend on
// the processor.
ShiftFactors::ShiftFactors(const Network& network, std::size_t reference) {
  const std::size_t nodes = network.nodes.size();
  std::vector<std::vector<double>> rows(nodes, std::vector<double>(2 * nodes));
  for (const Line& line : network.lines) {
    for (const auto& [own, other] : {std::pair(line.from, line.to), std::pair(line.to, line.from)}) {
      if (own == reference) continue;
      rows[own][own] += 1 / line.reactance;
      rows[own][other] -= 1 / line.reactance;
      rows[own][nodes + own] = 1;
    }
  }
  rows[reference][reference] = 1;
  for (std::size_t pivot = 0; pivot < nodes; ++pivot) {
    const double scale = rows[pivot][pivot];
    for (double& entry : rows[pivot]) entry /= scale;
    for (std::size_t row = 0; row < nodes; ++row) {
      if (row != pivot) add_scaled(rows[row], -rows[row][pivot], rows[pivot]);
    }
  }
  for (const Line& line : network.lines) {
    std::vector<double>& factors = factors_.emplace_back();
    for (std::size_t node = 0; node < nodes; ++node) {
      const double factor = (rows[line.from][nodes + node] - rows[line.to][nodes + node]) / line.reactance;
      factors.push_back(std::abs(factor) < 1e-9 ? 0 : factor);
    }
  }
}

double ShiftFactors::flow_mw(std::size_t line, std::span<const double> injections_mw) const {
  double mw = 0;
  for (std::size_t node = 0; node < injections_mw.size(); ++node) mw += factors_[line][node] * injections_mw[node];
  return mw;
}

}  // namespace brpsim
