#include "tools/analysis/convergence.hpp"

#include <algorithm>
#include <cmath>

namespace brpsim {
namespace {

constexpr std::size_t fewest_blocks = 8;
constexpr std::size_t enough_replications = 4;
constexpr double false_alarm_rate = 0.01;  // per case

// Second half less first half. With few replications, each quarter of the first half is paired with its quarter of
// the second, which treats those stretches as independent.
std::vector<double> drifts(const TraceTable& trace, std::size_t quantity, std::size_t first, std::size_t last) {
  const std::size_t parts = trace.replications >= enough_replications ? 1 : 4;
  const auto part = [&](std::size_t p) {
    return trace.means_over(quantity, first + (last - first) * p / (2 * parts),
                            first + (last - first) * (p + 1) / (2 * parts));
  };
  std::vector<double> changes;
  for (std::size_t p = 0; p < parts; ++p) {
    const std::vector<double> early = part(p);
    const std::vector<double> late = part(parts + p);
    for (std::size_t r = 0; r < early.size(); ++r) changes.push_back(late[r] - early[r]);
  }
  return changes;
}

Convergence compare_halves(const TraceTable& trace, std::size_t first, std::size_t last,
                           const std::vector<Watched>& watched) {
  Convergence result;
  if (last < first + fewest_blocks) return result;
  result.status = Convergence::Status::settled;
  double clearest = 1;
  for (const Watched& quantity : watched) {
    const std::vector<double> changes = drifts(trace, trace.quantity(quantity.label), first, last);
    const Estimate strict = estimate_mean(changes, 1 - false_alarm_rate / static_cast<double>(watched.size()));
    const double clarity = std::abs(strict.mean) / std::max({strict.half_width(), quantity.negligible, 1e-9});
    if (clarity <= clearest || std::isnan(clarity)) continue;  // NaN where an earlier release did not record it
    clearest = clarity;
    result.status = Convergence::Status::drifting;
    result.quantity = quantity.label;
    result.drift = estimate_mean(changes);
  }
  return result;
}

}  // namespace

std::string Convergence::status_name() const {
  constexpr const char* names[] = {"settled", "drifting", "driven", "too_short"};
  return names[static_cast<int>(status)];
}

Convergence judge_convergence(const TraceTable& trace, std::size_t first, std::size_t last,
                              const std::vector<Watched>& watched, bool steady_inputs) {
  Convergence result = compare_halves(trace, first, last, watched);
  if (result.status != Convergence::Status::drifting) return result;
  if (!steady_inputs) {
    result.status = Convergence::Status::driven;
    return result;
  }
  // If the second half was at rest, this run is long enough as a burn-in. If not, it gives no clue but "much more".
  const bool came_to_rest =
      compare_halves(trace, (first + last) / 2, last, watched).status == Convergence::Status::settled;
  result.suggested_burn_in = std::llround(trace.edges[last]) * (came_to_rest ? 1 : 4);
  result.suggested_rounds = result.suggested_burn_in + std::llround(trace.edges[last] - trace.edges[first]);
  return result;
}

}  // namespace brpsim
