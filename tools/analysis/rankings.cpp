#include "tools/analysis/rankings.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace brpsim {
namespace {

std::vector<std::string> distinct(const std::vector<CaseResult>& cases, std::string CaseResult::*member) {
  std::vector<std::string> names;
  for (const CaseResult& result : cases) {
    if (std::ranges::find(names, result.*member) == names.end()) names.push_back(result.*member);
  }
  return names;
}

}  // namespace

Ranking::Verdict Ranking::verdict() const {
  if (!opposing.empty()) return Verdict::flips;
  if (agreeing.empty()) return Verdict::undecided;
  return unclear.empty() ? Verdict::holds : Verdict::partly;
}

std::string Ranking::verdict_name() const {
  constexpr const char* names[] = {"holds", "flips", "partly", "undecided"};
  return names[static_cast<int>(verdict())];
}

std::vector<Ranking> rank_designs(const std::vector<CaseResult>& cases) {
  const std::vector<std::string> designs = distinct(cases, &CaseResult::design);
  const std::vector<std::string> learners = distinct(cases, &CaseResult::learner);
  std::map<std::pair<std::string, std::string>, const CaseResult*> grid;
  for (const CaseResult& result : cases) grid[{result.design, result.learner}] = &result;
  if (learners.size() < 2 || grid.size() != cases.size() || grid.size() != designs.size() * learners.size()) return {};

  std::vector<Ranking> rankings;
  std::vector<std::string> metrics{"brp_cost", "abs_system_imbalance_mw", "balancing_cost"};
  if (all_have_system_cost(cases)) metrics.emplace_back("system_cost");
  for (const std::string& metric : metrics) {
    for (std::size_t a = 0; a < designs.size(); ++a) {
      for (std::size_t b = a + 1; b < designs.size(); ++b) {
        Ranking ranking{metric, designs[a], designs[b], {}, {}, {}};
        for (const std::string& learner : learners) {
          const Estimate gap = estimate_difference(grid[{designs[a], learner}]->metric(metric).values,
                                                   grid[{designs[b], learner}]->metric(metric).values);
          const bool clear = gap.excludes_zero() && std::abs(gap.mean) > 1e-9;
          (!clear ? ranking.unclear : gap.mean < 0 ? ranking.agreeing : ranking.opposing).push_back(learner);
        }
        if (ranking.opposing.size() > ranking.agreeing.size()) {
          std::swap(ranking.lower, ranking.higher);
          std::swap(ranking.agreeing, ranking.opposing);
        }
        rankings.push_back(std::move(ranking));
      }
    }
  }
  return rankings;
}

}  // namespace brpsim
