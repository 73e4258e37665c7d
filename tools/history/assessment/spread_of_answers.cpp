#include "tools/history/assessment/spread_of_answers.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace brpsim {
namespace {

struct Answers {
  std::vector<double> changes;
  std::vector<double> standard_errors;
};

Answers answers_of(const std::vector<Trial>& trials, std::size_t regime, std::size_t metric) {
  Answers answers;
  for (const Trial& trial : trials) {
    const Digest& after = trial.adapted[regime];
    const Digest& before = trial.adapted.front();
    answers.changes.push_back(after.means[metric] - before.means[metric]);
    const double half_width = estimate_difference(after.block_means[metric], before.block_means[metric]).half_width();
    answers.standard_errors.push_back(std::isnan(half_width) ? 0 : half_width / 1.96);
  }
  return answers;
}

// A few settings answer a reform many times as strongly as the rest, and would carry a plain mean with them. So the
// central figure is that of the middle half, by their effect on the imbalance. The same settings count for every
// metric, so that the parties' gains still add up.
double mean_of_middle(const std::vector<double>& values, const std::vector<Trial>& trials, std::size_t regime) {
  std::vector<std::size_t> order(trials.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t at) {
    return trials[at].adapted[regime].figures.front().value - trials[at].adapted.front().figures.front().value;
  });
  std::vector<double> middle;
  for (std::size_t rank = order.size() / 4; rank < order.size() - order.size() / 4; ++rank)
    middle.push_back(values[order[rank]]);
  return mean_of(middle);
}

Change change_from(const Answers& answers, const std::vector<double>& frozen, const std::vector<Trial>& trials,
                   std::size_t regime) {
  const Estimate all = mixture_of(answers.changes, answers.standard_errors);
  const double central = mean_of_middle(answers.changes, trials, regime);
  return {mean_of_middle(frozen, trials, regime), central, std::min(all.low, central), std::max(all.high, central)};
}

// From 0 for the lowest. Ties share a rank.
std::vector<double> centred_ranks(const std::vector<double>& values) {
  std::vector<double> ranks;
  ranks.reserve(values.size());
  for (const double value : values)
    ranks.push_back(static_cast<double>(std::ranges::count_if(values, [&](double other) { return other < value; })));
  const double mean = mean_of(ranks);
  for (double& rank : ranks) rank -= mean;
  return ranks;
}

}  // namespace

Change Change::times(double factor) const {
  return {factor * frozen + 0.0, factor * central + 0.0, std::min(factor * low, factor * high) + 0.0,
          std::max(factor * low, factor * high) + 0.0};
}

Estimate mixture_of(const std::vector<double>& means, const std::vector<double>& standard_errors) {
  const auto share_below = [&](double value) {
    double sum = 0;
    for (std::size_t i = 0; i < means.size(); ++i) {
      sum += standard_errors[i] > 0 ? std::erfc((means[i] - value) / (std::sqrt(2.0) * standard_errors[i])) / 2
                                    : static_cast<double>(means[i] <= value);
    }
    return sum / static_cast<double>(means.size());
  };
  const double reach = 3 * std::ranges::max(standard_errors);
  const auto quantile = [&](double share) {
    double low = std::ranges::min(means) - reach;
    double high = std::ranges::max(means) + reach;
    for (int halving = 0; halving < 60; ++halving) {
      const double middle = (low + high) / 2;
      (share_below(middle) < share ? low : high) = middle;
    }
    return high;
  };
  const double mean = mean_of(means);
  return {.mean = mean, .low = std::min(quantile(0.025), mean), .high = std::max(quantile(0.975), mean)};
}

Change change_of(const std::vector<Trial>& trials, std::size_t regime, std::size_t metric) {
  std::vector<double> frozen;
  frozen.reserve(trials.size());
  for (const Trial& trial : trials)
    frozen.push_back(trial.frozen[regime].means[metric] - trial.frozen.front().means[metric]);
  return change_from(answers_of(trials, regime, metric), frozen, trials, regime);
}

Change change_of_figure(const std::vector<Trial>& trials, std::size_t regime, std::size_t figure) {
  std::vector<double> frozen;
  std::vector<double> changes;
  for (const Trial& trial : trials) {
    const double before = trial.adapted.front().figures[figure].value;
    frozen.push_back(trial.frozen[regime].figures[figure].value - before);
    changes.push_back(trial.adapted[regime].figures[figure].value - before);
  }
  return change_from({changes, std::vector<double>(changes.size())}, frozen, trials, regime);
}

// A regression of the answers on the ranks of all unknowns at once, since few settings are never quite uncorrelated.
Driver driver_of(const std::vector<Trial>& trials, std::size_t regime, std::size_t metric) {
  Answers answers = answers_of(trials, regime, metric);
  const double mean = mean_of(answers.changes);
  for (double& change : answers.changes) change -= mean;
  const double sampling = dot(answers.standard_errors, answers.standard_errors);
  const double total = dot(answers.changes, answers.changes) + sampling;
  Driver driver{.unknown = {}, .share = total > 0 ? sampling / total : 0};
  if (trials.size() < fewest_to_rank_unknowns) return driver;
  ColumnSpace unknowns;
  std::vector<double> squares;
  for (std::size_t k = 0; k < unknown_count; ++k) {
    std::vector<double> values;
    values.reserve(trials.size());
    for (const Trial& trial : trials) values.push_back(trial.behaviour.setting[k]);
    const std::vector<double> ranks = centred_ranks(values);
    squares.push_back(dot(ranks, ranks));
    unknowns.add(ranks);
  }
  const std::vector<double> weights = unknowns.weights(answers.changes);
  for (std::size_t k = 0; k < unknown_count && total > 0; ++k) {
    const double share = std::min(weights[k] * weights[k] * squares[k] / total, 1.0);
    if (share > driver.share) driver = {.unknown = static_cast<Unknown>(k), .share = share};
  }
  return driver;
}

}  // namespace brpsim
