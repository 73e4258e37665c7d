// The figures by which a simulation is set beside a record.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/time/instant.hpp"

namespace brpsim {

struct RecordFigure {
  enum class Kind { imbalance, correlation, price };

  std::string name;
  std::string label;
  Kind kind = Kind::imbalance;
  double value = 0;

  // Within 10% for the standard deviation, 0.1 for a correlation and 25% for a percentile. A percentile near 0 may
  // miss by 1.
  [[nodiscard]] bool is_matched_by(double other) const;
};

// The first three are the standard deviation and the two autocorrelations, and the rest are tails.
std::vector<RecordFigure> figures_of(std::span<const double> imbalance_mw, std::span<const double> spread,
                                     Duration period);
inline constexpr std::size_t first_tail_figure = 3;

}  // namespace brpsim
