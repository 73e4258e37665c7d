#include "tools/analysis/answer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "engine/core/names.hpp"

namespace brpsim {
namespace {

// Adds one case's part of a mean over several. Only the replications that all of them have count.
void add_part(std::vector<double>& means, std::span<const double> values, double weight) {
  means.resize(means.empty() ? values.size() : std::min(means.size(), values.size()));
  for (std::size_t row = 0; row < means.size(); ++row) means[row] += weight * values[row];
}

// The baseline's, unless another responds to the designs where it does not, or raises fewer doubts.
std::string trusted_learner(const Comparison& comparison) {
  std::map<std::string, int> doubts;
  std::map<std::pair<std::string, std::vector<std::string>>, const CaseResult*> firsts;
  std::set<std::string> responds;
  for (const CaseResult& result : comparison.cases) {
    doubts[result.learner] +=
        (result.checks.casts_doubt() ? 1 : 0) + (result.checks[CheckKind::swings].is_raised() ? 1000 : 0);
    // A frozen learner cannot tell designs apart.
    const auto cost_of = [](const CaseResult& own) { return own.metric("balancing_cost").estimate.mean; };
    const auto [first, is_new] = firsts.try_emplace({result.learner, result.point}, &result);
    if (cost_of(*first->second) != cost_of(result)) responds.insert(result.learner);
  }
  std::string learner = comparison.cases[comparison.baseline].learner;
  for (const CaseResult& result : comparison.cases) {
    if (std::pair(!responds.contains(result.learner), doubts[result.learner]) <
        std::pair(!responds.contains(learner), doubts[learner]))
      learner = result.learner;
  }
  return learner;
}

// Whether several designs were each run once at the same points, under the same learners.
bool crosses_designs(const std::vector<CaseResult>& cases) {
  std::set<std::string> designs;
  std::set<std::pair<std::string, std::vector<std::string>>> settings;
  for (const CaseResult& result : cases) {
    if (!result.name.starts_with(result.design)) return false;  // it comes from one of several logs
    designs.insert(result.design);
    settings.emplace(result.learner, result.point);
  }
  return designs.size() > 1 && designs.size() * settings.size() == cases.size();
}

Answer::Verdict verdict_on(const Estimate& saving, double rival_cost) {
  using enum Answer::Verdict;
  const bool is_small = saving.mean < share_that_matters * std::abs(rival_cost);
  if (saving.mean <= 1e-9 * std::abs(rival_cost)) return unclear;
  if (std::isnan(saving.low)) return untested;
  return !saving.excludes_zero() ? unclear : is_small ? too_small : matters;
}

}  // namespace

std::vector<double> Contender::values(const std::string& metric) const {
  std::vector<double> means;
  for (const CaseResult* result : cases) {
    const Measure& measure = result->metric(metric);
    add_part(means, measure.values,
             (result->is_money(measure) ? result->rounds_a_year : 1) / static_cast<double>(cases.size()));
  }
  return means;
}

std::vector<Stake> Contender::yearly_stakes() const {
  std::vector<Stake> stakes;
  for (const CaseResult* result : cases) {
    for (const Stake& stake : stakes_in(*result)) {
      auto own = std::ranges::find(stakes, stake.party, &Stake::party);
      if (own == stakes.end()) own = stakes.insert(own, {stake.party, {}});
      add_part(own->gains, stake.gains, result->rounds_a_year / static_cast<double>(cases.size()));
    }
  }
  return stakes;
}

Estimate Answer::mean(std::size_t contender, const std::string& name) const {
  return estimate_mean(contenders[contender].values(name));
}

Answer::Answer(const Comparison& comparison)
    : metric(cost_to_society(comparison.cases)), currency(comparison.cases.front().metric("brp_cost").unit) {
  const CaseResult& base = comparison.cases[comparison.baseline];
  const bool by_design = crosses_designs(comparison.cases);
  if (by_design) learner = trusted_learner(comparison);
  std::map<std::string, std::size_t> places;
  for (const CaseResult& result : comparison.cases) {
    if (by_design && result.learner != learner) continue;
    const std::string& name = by_design ? result.design : result.name;
    const auto [place, is_new] = places.try_emplace(name, contenders.size());
    if (is_new) contenders.push_back({name, {}});
    contenders[place->second].cases.push_back(&result);
  }
  baseline = places.at(by_design ? base.design : base.name);

  std::vector<double> costs;
  for (std::size_t index = 0; index < contenders.size(); ++index) costs.push_back(mean(index, metric).mean);
  std::vector<std::size_t> order(contenders.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return std::pair(costs[index], index != baseline); });
  best = order.front();
  rival = best != baseline || order.size() == 1 ? baseline : order[1];
  best_cost = mean(best, metric);
  saving = estimate_difference(contenders[rival].values(metric), contenders[best].values(metric));
  const double per_cost = costs[rival] > 1e-9 && costs[best] >= 0 ? 1 / costs[rival] : std::nan("");
  saving_share = {saving.mean * per_cost, saving.low * per_cost, saving.high * per_cost};
  if (best != rival) verdict = verdict_on(saving, costs[rival]);

  std::vector<Stake> before = best == rival ? std::vector<Stake>() : contenders[rival].yearly_stakes();
  for (const Stake& stake : contenders[best].yearly_stakes()) {
    const auto same = std::ranges::find(before, stake.party, &Stake::party);
    changes.push_back({stake.party, same == before.end() ? estimate_mean(stake.gains)
                                                         : estimate_difference(stake.gains, same->gains)});
    if (same != before.end()) before.erase(same);
  }
  for (const Stake& gone : before)
    changes.push_back({gone.party, estimate_difference(std::vector<double>(gone.gains.size()), gone.gains)});
}

}  // namespace brpsim
