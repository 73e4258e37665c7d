#include "tools/history/assessment/assessment.hpp"

#include <algorithm>
#include <cmath>

#include "engine/parallel/pool.hpp"
#include "engine/statistics/sample.hpp"
#include "scenarios/src/model/quantities.hpp"
#include "tools/analysis/deviation.hpp"
#include "tools/history/assessment/assessment_notes.hpp"
#include "tools/history/assessment/shared_results.hpp"

namespace brpsim {
namespace {

// Shares out jobs, and reports them as the part of the whole that lies between two shares.
class Work {
 public:
  explicit Work(const AssessmentOptions& options) : options_(options) {}

  void run(std::size_t jobs, double from, double to, const std::function<void(std::size_t)>& job) {
    std::atomic<std::size_t> done = 0;
    const auto on_tick = [&] {
      const double share = std::lerp(from, to, static_cast<double>(done) / static_cast<double>(jobs));
      if (options_.keep_going && !options_.keep_going(share)) stop = true;
    };
    run_jobs(
        jobs,
        [&](std::size_t index) {
          job(index);
          ++done;
        },
        {options_.threads, on_tick}, stop);
  }

  // The same, with each job done by one process of the team.
  template <class Result, class Job>
  void run_shared(std::span<Result> results, double from, double to, const Job& job) {
    Team alone;
    Team& team = options_.team != nullptr ? *options_.team : alone;
    const std::size_t own = (results.size() + team.size() - 1 - team.rank()) / team.size();
    team.together([&] {
      run(own, from, to, [&](std::size_t k) {
        const std::size_t index = k * team.size() + team.rank();
        results[index] = job(index);
      });
    });
    stop = team.largest(stop ? 1 : 0) == 1;
    for (std::size_t index = 0; index < results.size() && team.size() > 1 && !stop; ++index)
      share(team, index % team.size(), results[index]);
  }

  std::atomic<bool> stop = false;

 private:
  const AssessmentOptions& options_;
};

// Every regime is built once before the long work, so that nothing is found wrong midway.
Experiment checked_experiment(const FittedMarket& market, const Setting& setting) {
  const Behaviour draft{.setting = setting, .error_mw = 1, .external_mw = market.days.fitted.imbalance_mw};
  for (const Regime& regime : market.regimes) {
    for (const Value& keys : {regime.balancing, regime.balancing.has("up") ? regime.balancing["up"] : Value(),
                              regime.balancing.has("down") ? regime.balancing["down"] : Value()}) {
      if (keys.has("repeat") || keys.has("fill"))
        throw InputError(keys.where,
                         "a reform's bids must be the same in every period, since recorded days are shuffled",
                         "give one ladder, with no times");
    }
  }
  return experiment_of(market, draft, market.regimes.size());
}

// If too few reproduce the record, the nearest ones are kept, and a doubt says so.
template <class Fit>
void keep_those_that_fit(std::vector<Fit>& fits, std::size_t fewest) {
  std::vector<double> misses;
  misses.reserve(fits.size());
  for (const Fit& fit : fits) misses.push_back(fit.miss);
  std::ranges::sort(misses);
  const double allowed = std::max(misses[std::min(fewest, fits.size()) - 1], 1.0);
  std::erase_if(fits, [allowed](const Fit& fit) { return fit.miss > allowed; });
}

// Further settings are tried until enough reproduce the record.
std::vector<FittedBehaviour> fit_settings(Assessment& result, std::size_t wanted, Work& work) {
  constexpr std::size_t most_batches = 3;
  const BehaviourFitter fitter(result.market, result.ranges);
  std::vector<FittedBehaviour> fits;
  const auto found = [&] {
    return std::ranges::count_if(fits, [](const FittedBehaviour& fit) { return fit.miss <= 1; });
  };
  for (std::size_t batch = 1;
       batch <= most_batches && 4 * found() < 3 * static_cast<std::int64_t>(wanted) && !work.stop; ++batch) {
    const std::vector<Setting> settings = settings_within(result.ranges, wanted, batch);
    const std::size_t first = fits.size();
    fits.resize(first + wanted);
    work.run_shared(std::span(fits).subspan(first), 0.6 - 0.6 / std::pow(3, batch - 1), 0.6 - 0.6 / std::pow(3, batch),
                    [&](std::size_t index) { return fitter.fit(settings[index], first + index + 1, work.stop); });
  }
  result.settings_tried = fits.size();
  keep_those_that_fit(fits, (wanted + 3) / 4);
  fits.resize(std::min(fits.size(), wanted));
  return fits;
}

// The typical setting is the one whose answers lie nearest to the central ones.
void put_typical_first(Assessment& result) {
  const std::size_t imbalance = result.metric("abs_system_imbalance_mw");
  std::vector<double> distances(result.trials.size());
  for (std::size_t regime = 1; regime < result.market.regimes.size(); ++regime) {
    const double central = change_of(result.trials, regime, imbalance).central;
    for (std::size_t index = 0; const Trial& trial : result.trials)
      distances[index++] +=
          std::abs(trial.adapted[regime].means[imbalance] - trial.adapted.front().means[imbalance] - central);
  }
  const auto typical = result.trials.begin() + (std::ranges::min_element(distances) - distances.begin());
  std::rotate(result.trials.begin(), typical, typical + 1);
}

Scrutiny scrutinise(const Assessment& result, std::size_t regime, const std::atomic<bool>& stop) {
  constexpr std::int64_t rounds = 12000;
  const Trial& trial = result.trials.front();
  const Experiment experiment = experiment_of(result.market, trial.behaviour, result.market.regimes.size());
  Model model = frozen_model(experiment.model(regime));
  model.replications = 1;
  const std::vector<State> states{trial.states[regime]};
  std::vector<double> gaps;
  for (const PlacedDecision& placed : decisions_of(model)) {
    const std::vector<double> gains = quick_gains({.model = model,
                                                   .replications = {0},
                                                   .states = states,
                                                   .decision = placed,
                                                   .members = {0},
                                                   .constants = {-1, 1},
                                                   .limits = {-1, 1},
                                                   .rounds = rounds,
                                                   .stop = stop,
                                                   .reluctance = placed.settings->learner["reluctance"].number});
    gaps.resize(gains.size());
    add_scaled(gaps, static_cast<double>(placed.settings->count), gains);
  }
  StrategyAuditor auditor(experiment, regime, model, states, rounds,
                          result.today(result.metric("abs_system_imbalance_mw")) / 2);
  for (std::size_t index = 0; index < auditor.trials(); ++index) auditor.run_trial(index, stop);
  return {.gap = estimate_mean(gaps), .strategies = auditor.ranking()};
}

}  // namespace

std::size_t Assessment::metric(const std::string& label) const {
  return std::ranges::find(metrics, label, &Quantity::label) - metrics.begin();
}

double Assessment::today(std::size_t metric) const {
  double sum = 0;
  for (const Trial& trial : trials) sum += trial.adapted.front().means.at(metric);
  return sum / static_cast<double>(trials.size());
}

double Assessment::recorded(std::size_t metric) const {
  const RecordedDays& days = market.days.whole;
  const std::string& name = metrics[metric].name;
  const auto mean = [&](auto of_period) {
    double sum = 0;
    for (std::size_t at = 0; at < days.size(); ++at) sum += of_period(at, days.imbalance_mw[at]);
    return sum / static_cast<double>(days.size());
  };
  if (name == "system_imbalance_mw") return mean_of(days.imbalance_mw);
  if (name == "abs_system_imbalance_mw") return mean([](std::size_t, double mw) { return std::abs(mw); });
  if (name == "short_share") return mean([](std::size_t, double mw) { return mw < 0 ? 1.0 : 0.0; });
  if (name == "day_ahead_price") return mean_of(days.day_ahead_price);
  if (name == "intraday_price" && !days.intraday_price.empty()) return mean_of(days.intraday_price);
  if (name == "state_2_share") return state_2_share_of(days);
  if (days.price_gap.empty() || (name != "price_short" && name != "price_long")) return std::nan("");
  const double when_short =
      mean([&](std::size_t at, double mw) { return days.price[at] + (mw > 0 ? days.price_gap[at] : 0); });
  return name == "price_short" ? when_short : when_short - mean_of(days.price_gap);
}

std::vector<Stakeholder> Assessment::stakeholders() const {
  std::vector<Stakeholder> parties;
  for (const PopulationGroup& group : market.population)
    parties.push_back({"BRPs: " + group.name, metric(group.name + "/cost"), -static_cast<double>(group.count)});
  parties.insert(parties.end(), {{"rest of the system", metric("external_cost"), -1},
                                 {"providers", metric("provider_surplus"), 1},
                                 {"intraday counterparty", metric("intraday_surplus"), 1},
                                 {"operator", metric("operator_surplus"), 1}});
  return parties;
}

std::vector<RecordFigure> Assessment::simulated_figures() const {
  std::vector<RecordFigure> figures = trials.front().adapted.front().figures;
  for (std::size_t k = 0; k < figures.size(); ++k) {
    figures[k].value = 0;
    for (const Trial& trial : trials)
      figures[k].value += trial.adapted.front().figures[k].value / static_cast<double>(trials.size());
  }
  return figures;
}

Estimate Assessment::response() const {
  std::vector<double> responses;
  responses.reserve(trials.size());
  for (const Trial& trial : trials) responses.push_back(trial.response);
  return {quantile_of(responses, 0.5), quantile_of(responses, 0), quantile_of(responses, 1)};
}

std::optional<Assessment> assess(const FittedMarket& market, const AssessmentOptions& options) {
  Assessment result{.market = market, .ranges = options.ranges};
  if (!market.record.forecast_error_mw.empty())
    narrow_own_forecasts(result.ranges, slope_of(market.record.forecast_error_mw, market.record.imbalance_mw));
  widen_caution(result.ranges,
                std::pow(market.slope * sd_of(market.days.fitted.imbalance_mw), 2) / market.spread_variance);
  const Experiment draft = checked_experiment(market, settings_within(result.ranges, 1, 1).front());
  result.metrics = quantities_of(draft.model(0));

  Work work(options);
  const std::vector<FittedBehaviour> fits = fit_settings(result, options.settings, work);
  result.trials.resize(fits.size());
  work.run_shared(std::span(result.trials), 0.6, 0.92,
                  [&](std::size_t index) { return run_trial(market, fits[index].behaviour, work.stop); });
  if (work.stop) return std::nullopt;
  keep_those_that_fit(result.trials, (options.settings + 3) / 4);
  put_typical_first(result);
  result.scrutiny.resize(market.regimes.size() > 1 ? market.regimes.size() : 0);
  work.run(result.scrutiny.size(), 0.92, 1,
           [&](std::size_t regime) { result.scrutiny[regime] = scrutinise(result, regime, work.stop); });
  if (work.stop) return std::nullopt;
  add_notes(result, draft);
  return result;
}

}  // namespace brpsim
