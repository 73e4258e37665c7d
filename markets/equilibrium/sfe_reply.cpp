#include "markets/equilibrium/sfe_reply.hpp"

#include <algorithm>
#include <cmath>

namespace brpsim {
namespace {

void sort_unique(std::vector<double>& points) {
  std::sort(points.begin(), points.end());
  points.erase(std::unique(points.begin(), points.end()), points.end());
}

// The intercepts between which forward sales are linear: the bounds, and where a producer starts or stops selling.
std::vector<double> entry_points(const SfeGame& game, const SfeTriple& at, std::size_t player) {
  const double ratio = game.demand_slope / game.supply_slope;
  const SfePair& bounds = game.bounds(player);
  std::vector<double> points{bounds[0], bounds[1]};
  if (player == sfe_reseller) {
    points.push_back(std::min(at[0], at[1]));
    points.push_back(std::max(at[0], at[1]) + ratio * std::abs(at[0] - at[1]));
  } else {
    const double rival = at[1 - player];
    const double bid = at[sfe_reseller];
    points.insert(points.end(), {bid, rival + (bid - rival) / (1 + ratio), rival - (bid - rival) / ratio});
  }
  for (double& point : points) point = std::clamp(point, bounds[0], bounds[1]);
  sort_unique(points);
  return points;
}

// Adds the intercepts at which the system changes side or the real-time dispatch meets a limit.
std::vector<double> kinks(const SfeGame& game, SfeTriple at, std::size_t player) {
  const std::vector<double> entries = entry_points(game, at, player);
  std::vector<double> points = entries;
  for (std::size_t i = 1; i < entries.size(); ++i) {
    at[player] = entries[i - 1];
    const SfeTrade left = sfe_clear_forward(game, at);
    at[player] = entries[i];
    const SfeTrade right = sfe_clear_forward(game, at);
    const auto crossing = [&](double from, double to, double level) {
      if ((from - level) * (to - level) < 0) {
        points.push_back(std::lerp(entries[i - 1], entries[i], (level - from) / (to - from)));
      }
    };
    for (const double demand : game.demand) {
      const double first = sfe_least_cost_output(game, demand);
      crossing(left.volume(), right.volume(), demand);
      crossing(left.sold[0], right.sold[0], first);
      crossing(left.sold[1], right.sold[1], demand - first);
    }
  }
  sort_unique(points);
  return points;
}

// The local maxima in (-2, 2) of the quartic that takes these values at -2, -1, 0, 1 and 2.
std::vector<double> quartic_peaks(const std::array<double, 5>& y) {
  const double c1 = (y[0] - 8 * y[1] + 8 * y[3] - y[4]) / 12;
  const double c2 = (-y[0] + 16 * y[1] - 30 * y[2] + 16 * y[3] - y[4]) / 24;
  const double c3 = (-y[0] + 2 * y[1] - 2 * y[3] + y[4]) / 12;
  const double c4 = (y[0] - 4 * y[1] + 6 * y[2] - 4 * y[3] + y[4]) / 24;
  const auto slope = [&](double t) { return c1 + t * (2 * c2 + t * (3 * c3 + t * 4 * c4)); };
  // The slope is monotone between the points of inflection.
  std::array<double, 4> edges{-2, 2, 2, 2};
  const double discriminant = 9 * c3 * c3 - 24 * c4 * c2;
  if (discriminant > 0) {
    const double q = -(3 * c3 + std::copysign(std::sqrt(discriminant), c3)) / 2;
    edges[1] = std::clamp(c2 / q, -2.0, 2.0);
    if (c4 != 0) edges[2] = std::clamp(q / (6 * c4), -2.0, 2.0);
    if (edges[1] > edges[2]) std::swap(edges[1], edges[2]);
  }
  std::vector<double> peaks;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    double low = edges[i - 1];
    double high = edges[i];
    if (slope(low) <= 0 || slope(high) > 0) continue;
    for (int step = 0; step < 44; ++step) {
      const double middle = (low + high) / 2;
      (slope(middle) > 0 ? low : high) = middle;
    }
    peaks.push_back(low);
  }
  return peaks;
}

}  // namespace

// Between kinks profit is quadratic in the intercept, so mean-variance utility is a quartic.
SfeReply sfe_best_reply(const SfeGame& game, SfeTriple intercepts, std::size_t player, const SfePair& volumes) {
  const double now = sfe_payoffs(game, intercepts).utility[player];
  SfeReply best{intercepts[player], 0};
  const std::vector<double> points = kinks(game, intercepts, player);
  const auto consider = [&](double intercept) {
    intercepts[player] = intercept;
    const double gain = sfe_payoffs(game, intercepts).utility[player] - now;
    // Rounding must not move a player who is indifferent.
    if (gain > best.gain + 1e-14 * std::abs(now)) best = {intercept, gain};
    return gain;
  };
  for (std::size_t i = 1; i < points.size(); ++i) {
    const auto along = [&](double t) { return std::lerp(points[i - 1], points[i], (t + 2) / 4); };
    intercepts[player] = along(0);
    const double volume = sfe_clear_forward(game, intercepts).volume();
    if (volume < volumes[0] - sfe_balanced_mwh || volume > volumes[1] + sfe_balanced_mwh) continue;
    const std::array<double, 5> gains{consider(along(-2)), consider(along(-1)), consider(along(0)), consider(along(1)),
                                      consider(along(2))};
    for (const double peak : quartic_peaks(gains)) consider(along(peak));
  }
  return best;
}

SfeTriple sfe_gains(const SfeGame& game, const SfeTriple& intercepts, const SfePair& volumes) {
  SfeTriple gains{};
  for (std::size_t player = 0; player < 3; ++player) {
    gains[player] = sfe_best_reply(game, intercepts, player, volumes).gain;
  }
  return gains;
}

}  // namespace brpsim
