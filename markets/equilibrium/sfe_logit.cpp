#include "markets/equilibrium/sfe_logit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace brpsim {
namespace {

constexpr std::size_t grid_size = sfe_grid_size;
constexpr std::size_t actions = 3 * grid_size;
// Work is counted in multiply-adds, not timed, so that the answer does not depend on the machine's speed.
constexpr double work_limit = 4e8;
constexpr double negligible = 1e-7;

// Every action's logit, then the logarithm of the players' precision.
using SfeLogits = std::array<double, actions + 1>;

// Gaussian elimination on rows that end in their right-hand side, which becomes the solution.
bool eliminate(std::vector<std::vector<double>>& rows) {
  const std::size_t size = rows.size();
  for (std::size_t i = 0; i < size; ++i) {
    std::size_t pivot = i;
    for (std::size_t r = i + 1; r < size; ++r) {
      if (std::abs(rows[r][i]) > std::abs(rows[pivot][i])) pivot = r;
    }
    std::swap(rows[i], rows[pivot]);
    if (!std::isnormal(rows[i][i])) return false;
    for (std::size_t r = i + 1; r < size; ++r) {
      const double factor = rows[r][i] / rows[i][i];
      if (factor == 0) continue;
      for (std::size_t c = i; c <= size; ++c) rows[r][c] -= factor * rows[i][c];
    }
  }
  for (std::size_t i = size; i-- > 0;) {
    for (std::size_t c = i + 1; c < size; ++c) rows[i][size] -= rows[i][c] * rows[c][size];
    rows[i][size] /= rows[i][i];
  }
  return true;
}

class SfeLogitPath {
 public:
  SfeLogitPath(const SfeGame& game, const SfeGrid& grid) : table_(actions * grid_size * grid_size), slopes_(actions) {
    for (std::size_t a = 0; a < grid_size; ++a) {
      for (std::size_t b = 0; b < grid_size; ++b) {
        for (std::size_t c = 0; c < grid_size; ++c) {
          const SfeTriple at{grid[0][a], grid[1][b], grid[2][c]};
          const SfeTriple utility = sfe_payoffs(game, at).utility;
          table_[column(0, b, c) + a] = utility[0];
          table_[column(1, c, a) + b] = utility[1];
          table_[column(2, a, b) + c] = utility[2];
        }
      }
    }
  }

  // Steps along the last secant and corrects at right angles to it, which carries the path round its folds.
  SfeGrid follow() {
    SfeLogits at{};
    evaluate(at);
    SfeGrid best = play_;
    double best_gap = gap();
    if (best_gap < 1e-9) return best;
    const double enough = 3e-5 * best_gap;  // beyond this, the spacing of the grid sets the error
    SfeLogits direction{};
    direction[actions] = 1;
    at[actions] = std::log(0.1 / best_gap);
    if (!correct(at, direction)) return best;
    SfeLogits normal = direction;
    for (double step = 0.3; step > 1e-6 && work_ < work_limit && best_gap > enough;) {
      SfeLogits next = at;
      for (std::size_t i = 0; i <= actions; ++i) next[i] += step * direction[i];
      if (!correct(next, normal)) {
        step /= 2;
        continue;
      }
      // Distance is weighted by probability, so that hopeless actions do not set the step.
      for (std::size_t i = 0; i <= actions; ++i) {
        direction[i] = next[i] - at[i];
        normal[i] = direction[i] * (i < actions ? probability(i) : 1);
      }
      const double length = std::sqrt(std::inner_product(normal.begin(), normal.end(), direction.begin(), 0.0));
      for (double& part : direction) part /= length;
      at = next;
      step = std::min(0.4, step * 1.4);
      if (gap() < best_gap) {
        best_gap = gap();
        best = play_;
      }
    }
    return best;
  }

 private:
  static std::size_t column(std::size_t player, std::size_t second, std::size_t third) {
    return ((player * grid_size + second) * grid_size + third) * grid_size;
  }
  [[nodiscard]] double probability(std::size_t action) const { return play_[action / grid_size][action % grid_size]; }
  [[nodiscard]] double gap() const { return *std::max_element(advantage_.begin(), advantage_.end()); }

  void set_play(const SfeLogits& at) {
    for (std::size_t player = 0; player < 3; ++player) {
      const double* logits = &at[player * grid_size];
      const double top = *std::max_element(logits, logits + grid_size);
      auto& play = play_[player];
      for (std::size_t i = 0; i < grid_size; ++i)
        play[i] = logits[i] - top < std::log(negligible) ? 0 : std::exp(logits[i] - top);
      const double total = std::accumulate(play.begin(), play.end(), 0.0);
      for (double& chance : play) chance /= total;
    }
  }

  // Sets each action's advantage over its player's mix, and how its utility depends on the others' probabilities.
  void evaluate(const SfeLogits& at) {
    set_play(at);
    std::fill(slopes_.begin(), slopes_.end(), std::array<double, actions>{});
    for (std::size_t player = 0; player < 3; ++player) {
      const std::size_t second = (player + 1) % 3;
      const std::size_t third = (player + 2) % 3;
      std::array<double, grid_size> utility{};
      for (std::size_t j = 0; j < grid_size; ++j) {
        if (play_[second][j] == 0) continue;
        double* by_second = &slopes_[second * grid_size + j][player * grid_size];
        for (std::size_t k = 0; k < grid_size; ++k) {
          if (play_[third][k] == 0) continue;
          double* by_third = &slopes_[third * grid_size + k][player * grid_size];
          const double* payoff = &table_[column(player, j, k)];
          const SfePair chance{play_[second][j], play_[third][k]};
          for (std::size_t i = 0; i < grid_size; ++i) {
            by_second[i] += chance[1] * payoff[i];
            by_third[i] += chance[0] * payoff[i];
          }
          work_ += 2 * grid_size;
        }
        for (std::size_t i = 0; i < grid_size; ++i) utility[i] += play_[second][j] * by_second[i];
      }
      const double mean = std::inner_product(utility.begin(), utility.end(), play_[player].begin(), 0.0);
      for (std::size_t i = 0; i < grid_size; ++i) {
        utility_[player * grid_size + i] = utility[i];
        advantage_[player * grid_size + i] = utility[i] - mean;
      }
    }
    work_ += 2 * actions * actions;
  }

  [[nodiscard]] double response(std::size_t action, std::size_t to_logit) const {
    if (action / grid_size == to_logit / grid_size) return 0;
    return probability(to_logit) * (slopes_[to_logit][action] - utility_[action]);
  }

  // Newton's method on logit = precision * advantage, moving at right angles to `normal`. Logits matter only up to a
  // constant for each player, which each step removes. Only likely actions enter the linear system.
  bool correct(SfeLogits& at, const SfeLogits& normal) {
    double last_size = 1;
    for (int iteration = 0; iteration < 7; ++iteration) {
      evaluate(at);
      const double precision = std::exp(at[actions]);
      std::vector<std::size_t> live;
      for (std::size_t i = 0; i < actions; ++i) {
        if (probability(i) > 1e-5) live.push_back(i);
      }
      const std::size_t count = live.size();
      // How each player's mean utility responds to each logit, its own included.
      std::vector<SfeTriple> shift(count);
      for (std::size_t c = 0; c < count; ++c) {
        shift[c][live[c] / grid_size] = probability(live[c]) * advantage_[live[c]];
        for (const std::size_t i : live) shift[c][i / grid_size] += probability(i) * response(i, live[c]);
      }
      const auto slope = [&](std::size_t i, std::size_t c) {
        return precision * (response(i, live[c]) - shift[c][i / grid_size]);
      };
      std::vector<std::vector<double>> rows(count + 1, std::vector<double>(count + 2));
      for (std::size_t r = 0; r < count; ++r) {
        for (std::size_t c = 0; c < count; ++c) rows[r][c] = -slope(live[r], c);
        rows[r][r] += 1;
        rows[r][count] = -precision * advantage_[live[r]];
        rows[r][count + 1] = precision * advantage_[live[r]] - at[live[r]];
        rows[count][r] = normal[live[r]];
      }
      rows[count][count] = normal[actions];
      work_ += static_cast<double>(count * count * count) / 3;
      if (!eliminate(rows)) return false;
      const double growth = rows[count].back();
      double size = std::abs(growth);
      for (std::size_t i = 0; i < actions; ++i) {
        double logit = precision * advantage_[i] * (1 + growth);
        for (std::size_t c = 0; c < count; ++c) logit += slope(i, c) * rows[c].back();
        if (!std::isfinite(logit)) return false;
        const double chance = std::max(probability(i), std::exp(std::min(0.0, logit - 5)));
        size = std::max(size, std::sqrt(chance) * std::abs(logit - at[i]));
        at[i] = logit;
      }
      at[actions] += growth;
      if (size < 1e-3) return true;
      if (size > last_size) return false;
      last_size = size;
    }
    return false;
  }

  std::vector<double> table_;
  std::vector<std::array<double, actions>> slopes_;
  SfeGrid play_{};
  std::array<double, actions> utility_{};
  std::array<double, actions> advantage_{};
  double work_ = 0;
};

}  // namespace

SfeGrid sfe_follow_logit_path(const SfeGame& game, const SfeGrid& grid) { return SfeLogitPath(game, grid).follow(); }

}  // namespace brpsim
