#pragma once

#include "tools/optimization/problem.hpp"

namespace brpsim {

struct Winner {
  Candidate searched;
  Candidate fresh;  // the figures to report: the search favours candidates that were lucky in its draws
};

struct SearchResult {
  std::vector<Candidate> tried;
  // The best one, or with two objectives the Pareto front. If nothing met the constraints, the one that came nearest.
  std::vector<Winner> winners;
  bool feasible = false;
};

// Spreads Sobol points over the ranges, then refines with NLopt's COBYLA. A front is traced by minimising the first
// objective under a series of bounds on the second. `on_evaluated` gets the count so far.
SearchResult search_designs(const DesignProblem& problem, const std::function<void(std::size_t)>& on_evaluated);

}  // namespace brpsim
