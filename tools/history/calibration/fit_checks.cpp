#include "tools/history/calibration/fit_checks.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/statistics/estimate.hpp"
#include "engine/statistics/sample.hpp"
#include "scenarios/src/experiment/experiment.hpp"
#include "scenarios/src/schema/yaml.hpp"
#include "scenarios/src/simulation/simulation.hpp"

namespace brpsim {
namespace {

struct Simulated {
  std::vector<double> imbalance_mw;
  std::vector<double> price;
};

Simulated simulate(const std::string& scenario) {
  const Model model = Experiment(parse_yaml(scenario, "the fitted scenario"), {}).model(0);
  const Batch batch(model.seed, {0, 1, 2, 3, 4, 5, 6, 7});
  // One replication after another, with a gap between them.
  const std::size_t length = model.rounds - model.burn_in + 1;
  Simulated result{std::vector<double>(batch.used * length, std::nan("")), {}};
  result.price = result.imbalance_mw;
  Simulation simulation(model, batch);
  simulation.run_until(model.burn_in);
  const ByLane<const double> imbalance_mw = simulation.zone().metric("system_imbalance_mw");
  const ByLane<const double> price = simulation.zone().metric("price_short");
  simulation.observe([&](std::int64_t round) {
    for (std::size_t lane = 0; lane < batch.used; ++lane) {
      result.imbalance_mw[lane * length + round - model.burn_in] = imbalance_mw[lane];
      result.price[lane * length + round - model.burn_in] = price[lane];
    }
  });
  simulation.run_until(model.rounds);
  return result;
}

double price_on(const Ladder& ladder, bool relative, double day_ahead_price, double imbalance_mw,
                bool average = false) {
  if (std::isnan(imbalance_mw) || std::isnan(day_ahead_price)) return std::nan("");
  Period period;
  period.day_ahead_price = day_ahead_price;
  period.system_imbalance_mw = imbalance_mw;
  BalancingRules rules;
  rules.relative_to_day_ahead = relative;
  clear_period(ladder, rules, period);
  return average ? period.average_price : period.marginal_price;
}

// The published price, or else what the period's own bids gave.
std::vector<double> held_back_prices(const Calibration& fit) {
  const MarketRecord& record = fit.record;
  if (!record.price.empty())
    return {record.price.begin() + static_cast<std::ptrdiff_t>(fit.fitted_rounds), record.price.end()};
  std::vector<double> prices;
  for (std::size_t round = fit.fitted_rounds; round < record.imbalance_mw.size(); ++round) {
    const std::optional<Bids> bids = record.bids_at(round);
    prices.push_back(bids ? price_on(Ladder(*bids), false, record.day_ahead_price[round], record.imbalance_mw[round])
                          : std::nan(""));
  }
  return prices;
}

}  // namespace

bool fits_average_pricing(const Calibration& fit) {
  const MarketRecord& record = fit.record;
  const Ladder ladder(fit.ladder.bids);
  double advantage = 0;
  for (std::size_t round = 0; round < std::min(fit.fitted_rounds, record.price.size()); ++round) {
    const auto error = [&](bool average) {
      return std::abs(record.price[round] - price_on(ladder, fit.ladder.relative, record.day_ahead_price[round],
                                                     record.imbalance_mw[round], average));
    };
    if (!std::isnan(error(true))) advantage += error(false) - error(true);
  }
  return advantage > 0;
}

double simulated_mean_imbalance(const std::string& scenario) {
  return mean_of(without_gaps(simulate(scenario).imbalance_mw));
}

std::vector<FitCheck> compare_distributions(const Calibration& fit) {
  const Simulated simulated = simulate(fit.scenario);
  const std::span<const double> recorded = std::span(fit.record.imbalance_mw).subspan(fit.fitted_rounds);
  const std::vector<double> seen = without_gaps(std::span(fit.record.imbalance_mw).first(fit.fitted_rounds));
  const auto mean = [](std::span<const double> values) { return mean_of(without_gaps(values)); };
  const auto sd = [](std::span<const double> values) { return sd_of(without_gaps(values)); };
  constexpr double normal_99 = 2.3263478740408408;
  std::vector<FitCheck> checks{
      {"imbalance_mean", "imbalance: mean (MW)", mean(recorded), mean(simulated.imbalance_mw), mean(seen)},
      {"imbalance_sd", "imbalance: standard deviation (MW)", sd(recorded), sd(simulated.imbalance_mw), sd(seen)},
      {"imbalance_autocorrelation", "imbalance: autocorrelation", autocorrelation(recorded),
       autocorrelation(simulated.imbalance_mw), 0}};
  for (const int percent : {1, 99}) {
    checks.push_back({fmt::format("imbalance_q{}", percent), fmt::format("imbalance: {}% quantile (MW)", percent),
                      quantile_of(recorded, percent / 100.0), quantile_of(simulated.imbalance_mw, percent / 100.0),
                      mean(seen) + (percent > 50 ? normal_99 : -normal_99) * sd(seen)});
  }
  const std::vector<double> prices = held_back_prices(fit);
  for (const int percent : {5, 25, 50, 75, 95}) {
    checks.push_back({fmt::format("price_q{}", percent),
                      fmt::format("price: {}% quantile ({}/MWh)", percent, fit.record.currency),
                      quantile_of(prices, percent / 100.0), quantile_of(simulated.price, percent / 100.0),
                      quantile_of(std::span(fit.record.day_ahead_price).first(fit.fitted_rounds), percent / 100.0)});
  }
  return checks;
}

std::vector<FitCheck> compare_forecasts(const Calibration& fit) {
  const MarketRecord& record = fit.record;
  const Ladder ladder(fit.ladder.bids);
  const std::vector<double> prices = held_back_prices(fit);
  std::vector<double> errors[4];
  const auto add = [&](std::size_t pair, double actual, double fitted, double naive) {
    if (std::isnan(actual + fitted + naive)) return;
    errors[2 * pair].push_back(std::abs(fitted - actual));
    errors[2 * pair + 1].push_back(std::abs(naive - actual));
  };
  for (std::size_t round = fit.fitted_rounds; round < record.imbalance_mw.size(); ++round) {
    const auto expected = [&](std::size_t at) {
      return fit.imbalance.expected(record.clock, static_cast<std::int64_t>(at));
    };
    const double forecast =
        expected(round) + fit.imbalance.autocorrelation * (record.imbalance_mw[round - 1] - expected(round - 1));
    add(0, record.imbalance_mw[round], forecast, fit.imbalance.mean);
    const double day_ahead = record.day_ahead_price[round];
    add(1, prices[round - fit.fitted_rounds],
        price_on(ladder, fit.ladder.relative, day_ahead, record.imbalance_mw[round], fit.average_pricing), day_ahead);
  }
  return {{"imbalance_mae", "imbalance, one period ahead (MW)", 0, mean_of(errors[0]), mean_of(errors[1])},
          {"price_mae", "price, given the imbalance (" + record.currency + "/MWh)", 0, mean_of(errors[2]),
           mean_of(errors[3])}};
}

}  // namespace brpsim
