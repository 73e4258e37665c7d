#include "markets/equilibrium/sfe_mixed.hpp"

#include <algorithm>
#include <cmath>

#include "markets/equilibrium/sfe_logit.hpp"

namespace brpsim {
namespace {

constexpr double negligible_probability = 2e-4;

// A fractional index lies between the points of an even grid.
double even_point(const SfeGame& game, std::size_t player, double index) {
  const SfePair& bounds = game.bounds(player);
  return std::lerp(bounds[0], bounds[1], std::clamp(index / (sfe_grid_size - 1), 0.0, 1.0));
}

// Moves the points of the even grid towards where play was likely, and keeps some everywhere.
SfeGrid refined_grid(const SfeGame& game, const SfeGrid& play) {
  SfeGrid grid{};
  for (std::size_t player = 0; player < 3; ++player) {
    std::array<double, sfe_grid_size> mass{};
    for (std::size_t i = 1; i < sfe_grid_size; ++i) {
      mass[i] = mass[i - 1] + 0.04 + std::sqrt(play[player][i - 1] + play[player][i]);
    }
    std::size_t cell = 1;
    for (std::size_t i = 0; i < sfe_grid_size; ++i) {
      const double wanted = mass.back() * (static_cast<double>(i) / (sfe_grid_size - 1));
      while (cell + 1 < sfe_grid_size && mass[cell] < wanted) ++cell;
      grid[player][i] = even_point(game, player, cell - (mass[cell] - wanted) / (mass[cell] - mass[cell - 1]));
    }
  }
  return grid;
}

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

// Scans at a quarter of the grid's spacing, then zooms in on the highest few points.
double deviation_gain(const SfeGame& game, const SfeMixed& mixed, std::size_t player) {
  const auto probe = [&](double index) {
    return SfePair{expected_utility(game, mixed, player, even_point(game, player, index)), index};
  };
  std::vector<SfePair> scan(4 * sfe_grid_size - 3);
  for (std::size_t i = 0; i < scan.size(); ++i) scan[i] = probe(static_cast<double>(i) / 4);
  std::sort(scan.rbegin(), scan.rend());
  double best = scan[0][0];
  for (std::size_t i = 0; i < 8; ++i) {
    SfePair peak = scan[i];
    for (int zoom = 3; zoom < 14; ++zoom) {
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

SfeMixed assess(const SfeGame& game, const SfeGrid& grid, const SfeGrid& weights) {
  SfeMixed mixed;
  for (std::size_t player = 0; player < 3; ++player) {
    double kept = 0;
    for (std::size_t i = 0; i < sfe_grid_size; ++i) {
      if (weights[player][i] < negligible_probability) continue;
      mixed.strategies[player].push_back({grid[player][i], weights[player][i]});
      kept += weights[player][i];
    }
    for (SfeChance& chance : mixed.strategies[player]) chance.probability /= kept;
  }
  for (std::size_t player = 0; player < 3; ++player) mixed.gain[player] = deviation_gain(game, mixed, player);
  return mixed;
}

}  // namespace

SfeMixed sfe_mixed_equilibrium(const SfeGame& game) {
  SfeGrid even{};
  for (std::size_t player = 0; player < 3; ++player) {
    for (std::size_t i = 0; i < sfe_grid_size; ++i) even[player][i] = even_point(game, player, i);
  }
  const SfeGrid play = sfe_follow_logit_path(game, even);
  const SfeGrid refined = refined_grid(game, play);
  const SfeMixed first = assess(game, even, play);
  const SfeMixed second = assess(game, refined, sfe_follow_logit_path(game, refined));
  const auto gap = [](const SfeMixed& mixed) { return *std::max_element(mixed.gain.begin(), mixed.gain.end()); };
  return gap(second) < gap(first) ? second : first;
}

}  // namespace brpsim
