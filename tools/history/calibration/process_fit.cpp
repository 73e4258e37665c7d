#include "tools/history/calibration/process_fit.hpp"

#include <boost/math/tools/minima.hpp>
#include <cmath>

#include "engine/statistics/estimate.hpp"
#include "engine/statistics/sample.hpp"

namespace brpsim {
namespace {

constexpr std::size_t hours_per_day = 24;

std::size_t hour_of(const RoundClock& clock, std::size_t round) {
  return static_cast<std::size_t>(clock.hour_of_day(static_cast<std::int64_t>(round)));
}

// Maximum likelihood for a Student t whose variance is that of the shocks, so that the fitted spread stays right.
std::optional<double> fit_degrees(const std::vector<double>& shocks) {
  constexpr double as_good_as_normal = 40;
  const double sd = sd_of(shocks);
  if (!(sd > 0)) return std::nullopt;
  const auto misfit = [&](double inverse) {
    const double df = 1 / inverse;
    double tails = 0;
    for (const double shock : shocks) tails += std::log1p(shock * shock / (sd * sd * (df - 2)));
    return (df + 1) / 2 * tails / static_cast<double>(shocks.size()) + std::log(df - 2) / 2 + std::lgamma(df / 2) -
           std::lgamma((df + 1) / 2);
  };
  const double df = 1 / boost::math::tools::brent_find_minima(misfit, 1 / 200.0, 1 / 2.2, 16).first;
  return df < as_good_as_normal ? std::optional(df) : std::nullopt;
}

}  // namespace

double ProcessFit::expected(const RoundClock& clock, std::int64_t round) const {
  return mean + (daily_shape.empty() ? 0 : daily_shape[hour_of(clock, round)]);
}

ProcessFit fit_process(std::span<const double> values, const RoundClock& clock, std::size_t lag) {
  ProcessFit fit;
  const std::vector<double> known = without_gaps(values);
  fit.mean = mean_of(known);
  if (std::ssize(known) * clock.period >= std::chrono::days(3) && clock.period <= std::chrono::hours(1)) {
    std::vector<std::vector<double>> by_hour(hours_per_day);
    for (std::size_t round = 0; round < values.size(); ++round) {
      if (!std::isnan(values[round])) by_hour[hour_of(clock, round)].push_back(values[round]);
    }
    for (const std::vector<double>& hour : by_hour)
      fit.daily_shape.push_back(hour.empty() ? 0 : mean_of(hour) - fit.mean);
  }
  std::vector<double> rest(values.size());
  for (std::size_t round = 0; round < rest.size(); ++round)
    rest[round] = values[round] - fit.expected(clock, static_cast<std::int64_t>(round));
  fit.sd = sd_of(without_gaps(rest));
  if (!(fit.sd > 1e-9)) return {fit.mean, fit.daily_shape, 0, 0, std::nullopt};

  const double measured = autocorrelation(rest, lag);
  const double at_lag = std::isnan(measured) ? 0 : std::clamp(measured, -0.999, 0.999);
  fit.autocorrelation = lag == 1 ? at_lag : std::pow(std::max(at_lag, 0.0), 1 / static_cast<double>(lag));
  std::vector<double> shocks;
  for (std::size_t round = lag; round < rest.size(); ++round)
    shocks.push_back(rest[round] - at_lag * rest[round - lag]);
  fit.degrees_of_freedom = fit_degrees(without_gaps(shocks));
  return fit;
}

}  // namespace brpsim
