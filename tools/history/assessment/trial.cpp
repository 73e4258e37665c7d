#include "tools/history/assessment/trial.hpp"

#include <algorithm>
#include <cmath>

namespace brpsim {
namespace {

Digest digest_of(const FittedMarket& market, const Outcome& outcome) {
  const auto [lowest, highest] = std::ranges::minmax(market.days.whole.imbalance_mw);
  const auto is_beyond = [least = lowest, most = highest](double mw) { return mw < least || mw > most; };
  return {.means = outcome.means,
          .block_means = outcome.block_means,
          .figures = figures_of(outcome.imbalance_mw, outcome.spread, market.days.fitted.period),
          .beyond_record_share = static_cast<double>(std::ranges::count_if(outcome.imbalance_mw, is_beyond)) /
                                 static_cast<double>(outcome.imbalance_mw.size()),
          .imbalance_by_rank = by_rank(outcome.imbalance_mw),
          .spread_by_rank = by_rank(outcome.spread)};
}

// Dearer bids stand in for the supply shocks by which studies of real markets tell this response from the ladder's
// slope.
double response_to_price(const FittedMarket& market, const Behaviour& behaviour, const Outcome& today,
                         const std::atomic<bool>& stop) {
  const double shift = 0.5 * market.slope * sd_of(market.days.fitted.imbalance_mw);
  const Model model = model_of(experiment_of(market, behaviour, 1, shift), 0);
  const Outcome dearer = measure(market, model, learned_state(model, learning_rounds, stop), stop);
  const double rise = mean_of(dearer.spread) - mean_of(today.spread);
  // Some rules take little notice of the bids.
  return rise > 0.02 * shift ? (mean_of(dearer.imbalance_mw) - mean_of(today.imbalance_mw)) / rise : std::nan("");
}

}  // namespace

const std::vector<double>& chart_ranks() {
  static const std::vector<double> ranks{0.002, 0.005, 0.01, 0.02, 0.05, 0.1,  0.2,  0.3,   0.4,  0.5,
                                         0.6,   0.7,   0.8,  0.9,  0.95, 0.98, 0.99, 0.995, 0.998};
  return ranks;
}

std::vector<double> by_rank(std::vector<double> values) {
  std::vector<double> found;
  auto from = values.begin();
  for (const double rank : chart_ranks()) {
    const auto at = values.begin() + static_cast<std::ptrdiff_t>(rank * static_cast<double>(values.size()));
    std::nth_element(std::exchange(from, at), at, values.end());
    found.push_back(*at);
  }
  return found;
}

Trial run_trial(const FittedMarket& market, Behaviour behaviour, const std::atomic<bool>& stop) {
  Trial trial{.behaviour = std::move(behaviour)};
  const std::size_t regimes = market.regimes.size();
  const Experiment experiment = experiment_of(market, trial.behaviour, regimes);
  Outcome today;
  // Every regime is learned from the start on the same draws, so a reform that changes nothing gives exactly no change.
  for (std::size_t regime = 0; regime < regimes; ++regime) {
    const Model model = model_of(experiment, regime);
    const State& learned = trial.states.emplace_back(learned_state(model, learning_rounds, stop));
    Outcome adapted = measure(market, model, learned, stop);
    const Outcome frozen = regime == 0 || stop ? Outcome() : measure(market, model, learned, stop, &today);
    if (stop) return trial;
    trial.adapted.push_back(digest_of(market, adapted));
    trial.frozen.push_back(regime == 0 ? trial.adapted.front() : digest_of(market, frozen));
    if (regime == 0) today = std::move(adapted);
  }
  trial.miss = miss_of(market, today);
  if (regimes > 1) trial.response = response_to_price(market, trial.behaviour, today, stop);
  return trial;
}

}  // namespace brpsim
