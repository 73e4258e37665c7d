#include "tools/analysis/rankings.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace brpsim {
namespace {

using CasesAtPoint = std::vector<const CaseResult*>;

std::vector<std::string> distinct(const CasesAtPoint& cases, std::string CaseResult::*member) {
  std::vector<std::string> names;
  for (const CaseResult* result : cases) {
    if (std::ranges::find(names, result->*member) == names.end()) names.push_back(result->*member);
  }
  return names;
}

void rank_at_point(const CasesAtPoint& cases, const std::vector<std::string>& metrics, std::vector<Ranking>& rankings) {
  const std::vector<std::string> designs = distinct(cases, &CaseResult::design);
  const std::vector<std::string> learners = distinct(cases, &CaseResult::learner);
  std::map<std::pair<std::string, std::string>, const CaseResult*> grid;
  for (const CaseResult* result : cases) grid[{result->design, result->learner}] = result;
  if (learners.size() < 2 || grid.size() != cases.size() || grid.size() != designs.size() * learners.size()) return;

  const auto rank = [&](const std::string& metric, const std::string& one, const std::string& other) {
    Ranking ranking{.metric = metric, .point = cases.front()->point, .lower = one, .higher = other};
    double least_share = 0;
    double most_share = 0;
    for (const std::string& learner : learners) {
      const Measure& theirs = grid[{other, learner}]->metric(metric);
      const Estimate gap = estimate_difference(grid[{one, learner}]->metric(metric).values, theirs.values);
      const bool clear = gap.excludes_zero() && std::abs(gap.mean) > 1e-9;
      (!clear ? ranking.unclear : gap.mean < 0 ? ranking.agreeing : ranking.opposing).push_back(learner);
      if (!clear) continue;
      least_share = std::min(least_share, gap.mean / std::abs(theirs.estimate.mean));
      most_share = std::max(most_share, gap.mean / std::abs(theirs.estimate.mean));
    }
    ranking.flip_matters =
        least_share < 0 && most_share > 0 && std::max(-least_share, most_share) >= share_that_matters;
    if (ranking.opposing.size() > ranking.agreeing.size()) {
      std::swap(ranking.lower, ranking.higher);
      std::swap(ranking.agreeing, ranking.opposing);
    }
    return ranking;
  };
  for (const std::string& metric : metrics) {
    for (std::size_t a = 0; a < designs.size(); ++a) {
      for (std::size_t b = a + 1; b < designs.size(); ++b) rankings.push_back(rank(metric, designs[a], designs[b]));
    }
  }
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

std::vector<Ranking> rank_designs(const std::vector<CaseResult>& cases, std::vector<std::string> metrics) {
  if (metrics.empty()) {
    metrics = {"brp_cost", "abs_system_imbalance_mw", "balancing_cost"};
    if (all_have_system_cost(cases)) metrics.emplace_back("system_cost");
  }
  std::map<std::vector<std::string>, std::size_t> places;
  std::vector<CasesAtPoint> points;
  for (const CaseResult& result : cases) {
    const auto [place, is_new] = places.try_emplace(result.point, points.size());
    if (is_new) points.emplace_back();
    points[place->second].push_back(&result);
  }
  std::vector<Ranking> rankings;
  for (const CasesAtPoint& point : points) rank_at_point(point, metrics, rankings);
  return rankings;
}

}  // namespace brpsim
