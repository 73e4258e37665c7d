#include "tools/optimization/search.hpp"

#include <algorithm>
#include <cmath>

#include <nlopt.hpp>

#include "engine/random/space_filling.hpp"

namespace brpsim {
namespace {

// A function of a candidate. As a constraint, it must not be positive.
using Score = std::function<double(const Candidate&)>;

class Searcher {
 public:
  Searcher(const DesignProblem& problem, const std::function<void(std::size_t)>& on_evaluated)
      : problem_(problem), on_evaluated_(on_evaluated) {}

  SearchResult search() {
    const std::size_t dimensions = problem_.ranges.size();
    const bool front = problem_.objectives.size() == 2;
    at(std::vector<double>(dimensions, 0));
    at(std::vector<double>(dimensions, 1));
    for (const std::vector<double>& point : sobol_points(problem_.evaluations * 2 / 5, dimensions)) at(point);

    const std::size_t goals =
        front ? std::clamp<std::size_t>(left() / (3 * dimensions + 3), 2, problem_.front_points) : 1;
    refine(objective(0), {}, left() / goals);
    if (front) refine(objective(1), {}, left() / (goals - 1));
    const double low = objective(front ? 1 : 0)(best(objective(front ? 1 : 0), {}));
    const double high = objective(front ? 1 : 0)(best(objective(0), {}));
    for (std::size_t goal = 2; goal < goals; ++goal) {
      const double bound = low + (high - low) * static_cast<double>(goal - 1) / static_cast<double>(goals - 1);
      refine(
          objective(0), [&](const Candidate& candidate) { return objective(1)(candidate) - bound; },
          left() / (goals - goal));
    }

    SearchResult result{tried_, {}, problem_.violation(best(objective(0), {})) == 0};
    for (const Candidate& winner : front&& result.feasible ? pareto_front() : std::vector{best(objective(0), {})}) {
      result.winners.push_back({winner, problem_.evaluate(winner.shares, DesignProblem::Seeds::fresh)});
    }
    return result;
  }

 private:
  [[nodiscard]] std::size_t left() const {
    return problem_.evaluations - std::min(problem_.evaluations, tried_.size());
  }

  [[nodiscard]] Score objective(std::size_t index) const {
    return [this, index](const Candidate& candidate) {
      return problem_.objectives[index].sign * candidate.objectives[index].mean;
    };
  }

  const Candidate& at(const std::vector<double>& shares) {
    if (const auto known = std::ranges::find(tried_, shares, &Candidate::shares); known != tried_.end()) return *known;
    tried_.push_back(problem_.evaluate(shares, DesignProblem::Seeds::search));
    on_evaluated_(tried_.size());
    return tried_.back();
  }

  // Meeting the constraints comes first.
  [[nodiscard]] Candidate best(const Score& goal, const Score& bound) const {
    return std::ranges::min(tried_, {}, [&](const Candidate& candidate) {
      return std::tuple(problem_.violation(candidate), bound ? std::max(bound(candidate), 0.0) : 0, goal(candidate));
    });
  }

  // COBYLA weighs its functions against each other, so each is divided by its spread so far.
  struct Scaled {
    Searcher* searcher;
    Score score;
    double spread = 1;

    Scaled(Searcher* owner, Score given) : searcher(owner), score(std::move(given)) {
      const auto [low, high] = std::ranges::minmax(owner->tried_, {}, score);
      spread = std::max(score(high) - score(low), 1e-12);
    }

    static double call(const std::vector<double>& shares, std::vector<double>& /*gradient*/, void* self) {
      auto& scaled = *static_cast<Scaled*>(self);
      try {
        return scaled.score(scaled.searcher->at(shares)) / scaled.spread;
      } catch (...) {
        scaled.searcher->failure_ = std::current_exception();  // NLopt would replace it with one of its own
        throw nlopt::forced_stop();
      }
    }
  };

  void refine(const Score& goal, const Score& bound, std::size_t budget) {
    if (budget == 0) return;
    std::vector<Scaled> functions{{this, goal}};
    if (bound) functions.emplace_back(this, bound);
    for (std::size_t c = 0; c < problem_.constraints.size(); ++c) {
      const Constraint limits = problem_.constraints[c];
      if (std::isfinite(limits.least))
        functions.emplace_back(this, [=](const Candidate& at) { return limits.least - at.constrained[c].mean; });
      if (std::isfinite(limits.most))
        functions.emplace_back(this, [=](const Candidate& at) { return at.constrained[c].mean - limits.most; });
    }
    nlopt::opt optimizer(nlopt::LN_COBYLA, problem_.ranges.size());
    optimizer.set_lower_bounds(0);
    optimizer.set_upper_bounds(1);
    optimizer.set_initial_step(0.1);
    optimizer.set_xtol_abs(1e-4);
    optimizer.set_maxeval(static_cast<int>(budget));
    optimizer.set_min_objective(Scaled::call, &functions.front());
    // It closes in on a bound from either side, so it aims a little inside.
    const auto inside = [](const std::vector<double>& shares, std::vector<double>& gradient, void* self) {
      return Scaled::call(shares, gradient, self) + 1e-4;
    };
    for (std::size_t f = 1; f < functions.size(); ++f) optimizer.add_inequality_constraint(inside, &functions[f]);
    std::vector<double> shares = best(goal, bound).shares;
    try {
      optimizer.optimize(shares);
    } catch (const std::runtime_error&) {
      // Rounding or noise may end its search early, and what it tried still counts.
    }
    if (failure_) std::rethrow_exception(failure_);
  }

  // In order of the first objective, thinned to evenly spaced points.
  [[nodiscard]] std::vector<Candidate> pareto_front() const {
    std::vector<Candidate> sorted = tried_;
    std::erase_if(sorted, [&](const Candidate& candidate) { return problem_.violation(candidate) > 0; });
    std::ranges::sort(sorted, {}, [&](const Candidate& candidate) {
      return std::pair(objective(0)(candidate), objective(1)(candidate));
    });
    std::vector<Candidate> front;
    for (const Candidate& candidate : sorted) {
      if (front.empty() || objective(1)(candidate) < objective(1)(front.back())) front.push_back(candidate);
    }
    const auto gap_around = [&](std::size_t i) {
      const auto share = [&](const Score& score) {
        return (score(front[i + 1]) - score(front[i - 1])) / (score(front.back()) - score(front.front()));
      };
      return share(objective(0)) + share(objective(1));
    };
    while (front.size() > problem_.front_points) {
      std::size_t most_crowded = 1;
      for (std::size_t i = 2; i + 1 < front.size(); ++i)
        most_crowded = gap_around(i) < gap_around(most_crowded) ? i : most_crowded;
      front.erase(front.begin() + static_cast<std::ptrdiff_t>(most_crowded));
    }
    return front;
  }

  const DesignProblem& problem_;
  const std::function<void(std::size_t)>& on_evaluated_;
  std::vector<Candidate> tried_;
  std::exception_ptr failure_;
};

}  // namespace

SearchResult search_designs(const DesignProblem& problem, const std::function<void(std::size_t)>& on_evaluated) {
  return Searcher(problem, on_evaluated).search();
}

}  // namespace brpsim
