#include "markets/equilibrium/sfe_mixed.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace brpsim {
namespace {

constexpr std::size_t grid_size = 121;
constexpr int max_rounds = 20000;
// Work is counted, not timed, so that every machine gives the same answer. The unit is one multiply-add.
constexpr double work_limit = 6e8;
constexpr double work_per_state = 25;
constexpr double negligible_probability = 5e-4;

using SfeWeights = std::array<std::vector<double>, 3>;

double grid_point(const SfeGame& game, std::size_t player, double index) {
  return std::lerp(game.bounds(player)[0], game.bounds(player)[1], std::clamp(index / (grid_size - 1), 0.0, 1.0));
}

// Fictitious play in which later rounds weigh more, so that the arbitrary start fades.
class SfeFictitiousPlay {
 public:
  explicit SfeFictitiousPlay(const SfeGame& game) : game_(game), columns_(3 * grid_size * grid_size) {
    weights_.fill(std::vector<double>(grid_size));
    scores_ = weights_;
    for (std::size_t player = 0; player < 3; ++player) play(player, grid_size - 1, 1);
  }

  // Play need not converge, so this is the round with the smallest gap.
  SfeWeights run() {
    SfeWeights best = weights_;
    double best_gap = std::numeric_limits<double>::infinity();
    double total = 1;
    for (int round = 2; round < max_rounds && work_ < work_limit; ++round) {
      for (std::size_t player = 0; player < 3; ++player) {
        const std::vector<double>& score = scores_[player];
        play(player, static_cast<std::size_t>(std::max_element(score.begin(), score.end()) - score.begin()), round);
      }
      total += round;
      double gap = 0;
      for (std::size_t player = 0; player < 3; ++player) {
        const std::vector<double>& score = scores_[player];
        const double mean = std::inner_product(score.begin(), score.end(), weights_[player].begin(), 0.0) / total;
        gap = std::max(gap, (*std::max_element(score.begin(), score.end()) - mean) / (total * total));
      }
      if (gap < best_gap) {
        best_gap = gap;
        best = weights_;
      }
    }
    return best;
  }

 private:
  // A player's utility at each of its grid points, given the others'.
  const std::vector<double>& column(std::size_t player, const std::array<std::size_t, 3>& at) {
    std::vector<double>& utilities =
        columns_[(player * grid_size + at[(player + 1) % 3]) * grid_size + at[(player + 2) % 3]];
    if (utilities.empty()) {
      SfeTriple intercepts{};
      for (std::size_t other = 0; other < 3; ++other) intercepts[other] = grid_point(game_, other, at[other]);
      utilities.resize(grid_size);
      for (std::size_t i = 0; i < grid_size; ++i) {
        intercepts[player] = grid_point(game_, player, i);
        utilities[i] = sfe_payoffs(game_, intercepts).utility[player];
      }
      work_ += work_per_state * grid_size * game_.demand.size();
    }
    return utilities;
  }

  void play(std::size_t mover, std::size_t action, double weight) {
    weights_[mover][action] += weight;
    std::array<std::size_t, 3> at{};
    at[mover] = action;
    for (const std::size_t player : {(mover + 1) % 3, (mover + 2) % 3}) {
      const std::size_t third = 3 - mover - player;
      for (at[third] = 0; at[third] < grid_size; ++at[third]) {
        const double joint = weight * weights_[third][at[third]];
        if (joint == 0) continue;
        const std::vector<double>& utilities = column(player, at);
        for (std::size_t i = 0; i < grid_size; ++i) scores_[player][i] += joint * utilities[i];
        work_ += grid_size;
      }
    }
  }

  const SfeGame& game_;
  std::vector<std::vector<double>> columns_;
  SfeWeights weights_;
  SfeWeights scores_;  // each action's utility, summed over the others' weights
  double work_ = 0;
};

double expected_utility(const SfeGame& game, const SfeMixed& mixed, std::size_t player, double intercept) {
  const std::size_t second = (player + 1) % 3;
  const std::size_t third = (player + 2) % 3;
  SfeTriple at{};
  at[player] = intercept;
  double sum = 0;
  for (const SfeChance& a : mixed.strategies[second]) {
    for (const SfeChance& b : mixed.strategies[third]) {
      at[second] = a.intercept;
      at[third] = b.intercept;
      sum += a.probability * b.probability * sfe_payoffs(game, at).utility[player];
    }
  }
  return sum;
}

// Scans at half the grid's spacing, then zooms in on the highest few points.
double deviation_gain(const SfeGame& game, const SfeMixed& mixed, std::size_t player) {
  const auto probe = [&](double index) {
    return SfePair{expected_utility(game, mixed, player, grid_point(game, player, index)), index};
  };
  std::vector<SfePair> scan(2 * grid_size - 1);
  for (std::size_t i = 0; i < scan.size(); ++i) scan[i] = probe(static_cast<double>(i) / 2);
  std::sort(scan.rbegin(), scan.rend());
  double best = scan[0][0];
  for (std::size_t i = 0; i < 8; ++i) {
    SfePair peak = scan[i];
    for (int zoom = 2; zoom < 14; ++zoom) {
      const double step = std::ldexp(1.0, -zoom);
      peak = std::max({peak, probe(peak[1] - step), probe(peak[1] + step)});
    }
    best = std::max(best, peak[0]);
  }
  for (const SfeChance& own : mixed.strategies[player]) {
    best -= own.probability * expected_utility(game, mixed, player, own.intercept);
  }
  return std::max(0.0, best);
}

}  // namespace

SfeMixed sfe_mixed_equilibrium(const SfeGame& game) {
  const SfeWeights weights = SfeFictitiousPlay(game).run();
  SfeMixed mixed;
  for (std::size_t player = 0; player < 3; ++player) {
    const double total = std::accumulate(weights[player].begin(), weights[player].end(), 0.0);
    double kept = 0;
    for (std::size_t i = 0; i < grid_size; ++i) {
      if (weights[player][i] < negligible_probability * total) continue;
      mixed.strategies[player].push_back({grid_point(game, player, i), weights[player][i]});
      kept += weights[player][i];
    }
    for (SfeChance& chance : mixed.strategies[player]) chance.probability /= kept;
  }
  for (std::size_t player = 0; player < 3; ++player) mixed.gain[player] = deviation_gain(game, mixed, player);
  return mixed;
}

}  // namespace brpsim
