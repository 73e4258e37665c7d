#include "tools/history/assessment/behaviour_fit.hpp"

#include <algorithm>
#include <cmath>

#include "engine/statistics/sample.hpp"

namespace brpsim {
namespace {

std::vector<double> lagged(std::vector<double> values, std::size_t rounds) {
  std::rotate(values.begin(), values.end() - static_cast<std::ptrdiff_t>(rounds % values.size()), values.end());
  return values;
}

std::vector<double> smoother(const std::vector<double>& values) {
  std::vector<double> result(values.size());
  add_scaled(result, 0.5, values);
  add_scaled(result, 0.25, lagged(values, 1));
  add_scaled(result, 0.25, lagged(values, values.size() - 1));
  return result;
}

double lag_product(std::span<const double> values, std::size_t lag) {
  return dot(values.first(values.size() - lag), values.subspan(lag)) / static_cast<double>(values.size());
}

double memory(const std::vector<double>& values) { return lag_product(values, 1) / lag_product(values, 0); }

// Of the record's variance.
constexpr double least_followed = 0.02;

// Anderson's acceleration of the step "add what is missing". BRPs absorb anything from none to nearly all of a pattern,
// so plain steps would crawl.
class Accelerator {
 public:
  std::vector<double> next(const std::vector<double>& tried, const std::vector<double>& missing) {
    constexpr double step = 1.4;
    constexpr std::size_t remembered = 3;
    std::vector<double> proposal = tried;
    add_scaled(proposal, step, missing);
    ColumnSpace changes;
    for (const Attempt& earlier : attempts_) {
      std::vector<double> change = missing;
      add_scaled(change, -1, earlier.missing);
      changes.add(std::move(change));
    }
    const std::vector<double> weights = changes.weights(missing);
    std::vector<double> result = proposal;
    for (std::size_t k = 0; k < weights.size(); ++k) {
      const double weight = std::clamp(weights[k], -3.0, 3.0);
      add_scaled(result, -weight, proposal);
      add_scaled(result, weight, attempts_[k].proposal);
    }
    attempts_.insert(attempts_.begin(), {proposal, missing});
    attempts_.resize(std::min(attempts_.size(), remembered));
    return result;
  }

 private:
  struct Attempt {
    std::vector<double> proposal;
    std::vector<double> missing;
  };
  std::vector<Attempt> attempts_;  // the latest first
};

}  // namespace

double miss_of(const FittedMarket& market, const Outcome& today) {
  const std::vector<double>& recorded = market.days.fitted.imbalance_mw;
  const std::vector<double>& simulated = today.imbalance_mw;
  const double sd_mw = sd_of(recorded);
  double miss = std::max(std::abs(sd_of(simulated) / sd_mw - 1) / 0.07,
                         std::abs(mean_of(simulated) - mean_of(recorded)) / (0.1 * sd_mw));
  for (const std::size_t lag : {std::size_t{1}, std::max<std::size_t>(market.days.fitted.per_day() / 24, 1)})
    miss = std::max(miss, std::abs(autocorrelation(simulated, lag) - autocorrelation(recorded, lag)) / 0.1);
  // A real index also moves for other reasons, so the BRPs' own trade may move it less than that, but not more.
  if (market.index_slope && market.index_offsets.empty() && market.index_sd > 0)
    miss = std::max(miss, (sd_of(today.intraday_spread) / market.index_sd - 1) / 0.2);
  return std::isnan(miss) ? INFINITY : miss;
}

BehaviourFitter::BehaviourFitter(const FittedMarket& market, const Ranges& ranges)
    : market_(market),
      ranges_(ranges),
      mean_mw_(mean_of(market.days.fitted.imbalance_mw)),
      variance_(std::pow(sd_of(market.days.fitted.imbalance_mw), 2)),
      autocorrelation_(autocorrelation(market.days.fitted.imbalance_mw)),
      smoothed_{market.days.fitted.imbalance_mw} {
  const RecordedDays& days = market.days.fitted;
  for (double& mw : smoothed_.front()) mw -= mean_mw_;
  while (smoothed_.size() < 3) smoothed_.push_back(smoother(smoothed_.back()));
  // The patterns are the record itself, and all that BRPs see and so answer.
  for (std::size_t hour = 0; hour < 24; ++hour) {
    std::vector<double> in_hour(days.size());
    for (std::size_t at = 0; at < days.size(); ++at)
      in_hour[at] = at % days.per_day() * 24 / days.per_day() == hour ? 1 : 0;
    patterns_.add(std::move(in_hour));
  }
  const auto delay = static_cast<std::size_t>(
      std::ceil(market.today().design.number_or("publication_delay", 0) / static_cast<double>(days.period.count())));
  for (const std::vector<double>& pattern : smoothed_) patterns_.add(pattern);
  for (std::size_t lag = delay + 1; lag <= delay + 3; ++lag) patterns_.add(lagged(smoothed_.front(), lag));
  patterns_.add(lagged(days.spreads(), delay + 1));
  patterns_.add(days.day_ahead_price);
  if (!market.index_offsets.empty()) patterns_.add(market.index_offsets);
  for (const double sign : {-1.0, 1.0}) {
    std::vector<double> tail = smoothed_[1];
    for (double& mw : tail) mw = std::max(sign * mw - std::sqrt(variance_), 0.0);
    patterns_.add(std::move(tail));
  }
}

// What BRPs leave of their errors is to be their share of the record's fast part. Under one price they close
// 1 / (1 + impact) of what they foresee.
double BehaviourFitter::error_mw(const Setting& setting) const {
  const double left_open = setting.of(Unknown::impact) / (1 + setting.of(Unknown::impact));
  const double unclosed = 1 - setting.of(Unknown::own) * (1 - left_open * left_open);
  const double fast_variance = variance_ * (1 - std::max(autocorrelation_, 0.0));
  return std::sqrt(setting.of(Unknown::share) * fast_variance / std::max(unclosed, 0.02));
}

double BehaviourFitter::wanted_memory(Noise noise) const {
  return (autocorrelation_ * variance_ - noise.lag_covariance) /
         std::max(variance_ - noise.variance, least_followed * variance_);
}

// The simulated BRPs add noise of their own. So the part that follows the record must be smaller and smoother than the
// record, by as much as gives the sum the recorded variance and autocorrelation.
std::vector<double> BehaviourFitter::target_beside(Noise noise) const {
  const double variance = std::max(variance_ - noise.variance, least_followed * variance_);
  const double wanted = wanted_memory(noise);
  std::size_t rough = 0;
  while (rough + 2 < smoothed_.size() && memory(smoothed_[rough + 1]) < wanted) ++rough;
  const double least = memory(smoothed_[rough]);
  const double share = std::clamp((wanted - least) / (memory(smoothed_[rough + 1]) - least), 0.0, 1.0);
  std::vector<double> blend(market_.rounds());
  add_scaled(blend, 1 - share, smoothed_[rough]);
  add_scaled(blend, share, smoothed_[rough + 1]);
  std::vector<double> target(market_.rounds(), mean_mw_);
  add_scaled(target, std::sqrt(variance / lag_product(blend, 0)), blend);
  return target;
}

BehaviourFitter::Noise BehaviourFitter::noise_in(const Outcome& outcome, const std::vector<double>& explained) const {
  std::vector<double> rest = outcome.imbalance_mw;
  for (std::size_t round = 0; round < rest.size(); ++round) rest[round] -= explained[round % market_.rounds()];
  return {.variance = lag_product(rest, 0), .lag_covariance = lag_product(rest, 1)};
}

// The BRPs' errors are new in every round, so a smooth record has room for only so much of them.
bool BehaviourFitter::lower_share(Noise noise, Setting& setting) const {
  const double lacking = (wanted_memory(noise) - memory(smoothed_.back())) * (1 - noise.variance / variance_);
  const double least = ranges_.of(Unknown::share).low;
  double& share = setting.of(Unknown::share);
  if (lacking < 0.03 || share <= least) return false;
  share = std::max(share * std::clamp(1 - 4 * lacking, 0.3, 0.8), least);
  return true;
}

// The simulated index is to move with the imbalance as the recorded one does.
void BehaviourFitter::fit_impact(const Outcome& outcome, Setting& setting) const {
  const UnknownRange& range = ranges_.of(Unknown::impact);
  const double simulated = -slope_of(outcome.imbalance_mw, outcome.intraday_spread);
  const double recorded = market_.index_slope.value_or(0);
  if (simulated <= 0 || recorded <= 0) return;
  double& impact = setting.of(Unknown::impact);
  impact = std::clamp(impact * std::clamp(recorded / simulated, 0.3, 3.0), range.low, range.high);
}

FittedBehaviour BehaviourFitter::fit(const Setting& setting, std::uint64_t seed, const std::atomic<bool>& stop) const {
  constexpr int most_attempts = 13;
  // Brief learning finds the way, and the whole of it then corrects what is left.
  std::int64_t learning = learning_rounds / 4;
  const int attempts_on_impact = market_.index_slope ? 3 : 0;
  const auto rounds = static_cast<double>(market_.rounds());
  Behaviour tried{.setting = setting, .seed = seed};
  std::vector<double> coordinates = patterns_.coordinates(target_beside({}));
  FittedBehaviour best;
  Accelerator accelerator;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    tried.error_mw = error_mw(tried.setting);
    tried.external_mw = patterns_.at(coordinates);
    const Model model = model_of(experiment_of(market_, tried, 1), 0);
    const Outcome outcome = measure(market_, model, learned_state(model, learning, stop), stop);
    if (stop) break;
    std::vector<double> mean_mw(market_.rounds());
    for (std::size_t first = 0; first < outcome.imbalance_mw.size(); first += market_.rounds()) {
      add_scaled(mean_mw, rounds / static_cast<double>(outcome.imbalance_mw.size()),
                 std::span(outcome.imbalance_mw).subspan(first));
    }
    const std::vector<double> reached = patterns_.coordinates(mean_mw);
    const Noise noise = noise_in(outcome, patterns_.at(reached));
    std::vector<double> missing = patterns_.coordinates(target_beside(noise));
    add_scaled(missing, -1, reached);
    const double distance = std::sqrt(dot(missing, missing) / rounds / variance_);
    const double miss = miss_of(market_, outcome);
    if (attempt <= attempts_on_impact || miss < best.miss) best = {tried, miss};
    if (attempt < attempts_on_impact) fit_impact(outcome, tried.setting);
    if (lower_share(noise, tried.setting) || attempt < attempts_on_impact) {
      accelerator = {};
    } else if (miss > 2 ? distance < 0.15 : distance < 0.05 && learning == learning_rounds) {
      break;  // it has come as near as this setting can
    } else if (learning < learning_rounds && (distance < 0.1 || attempt >= most_attempts - 4)) {
      learning = learning_rounds;
      best.miss = INFINITY;
      accelerator = {};
    }
    coordinates = accelerator.next(coordinates, missing);
  }
  return best;
}

}  // namespace brpsim
