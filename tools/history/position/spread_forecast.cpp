#include "tools/history/position/spread_forecast.hpp"

#include <cmath>

#include "engine/statistics/regression.hpp"

namespace brpsim {

double SpreadForecast::Figure::trust() const {
  return swing_squares > 0 ? std::clamp(swing_products / swing_squares, 0.0, 1.0) : 0;
}

Outlook SpreadForecast::look_ahead(double day_ahead_price, double hour) {
  const bool has_price = !std::isnan(day_ahead_price);
  Pending& pending = pending_.emplace_back(
      Pending{.inputs = {last_spread_, recent_spread_, last_system_mw_, last_own_mw_, has_price ? day_ahead_price : 0},
              .hour = static_cast<std::size_t>(hour),
              .swings = {}});
  const RecursiveRegression::Vector& features = regression_.features(pending.inputs);
  std::array<double, targets> expected{};
  for (std::size_t target = 0; target < targets; ++target) {
    const Figure& figure = figures_[target];
    pending.swings[target] = dot(figure.weights, features) + figure.by_hour[pending.hour] - figure.mean;
    expected[target] = figure.mean + figure.trust() * pending.swings[target];
  }
  const double gap = std::max(expected[half_gap], 0.0);
  constexpr double hours_to_learn = 72;
  return {.has_price = has_price,
          .is_ready = has_price && hours_ >= hours_to_learn,
          .reference_price = has_price ? day_ahead_price : 0,
          .short_spread = expected[middle_spread] + gap,
          .long_spread = expected[middle_spread] - gap,
          .own_mw = expected[own_imbalance],
          .own_sd_mw = std::sqrt(figures_[own_imbalance].variance)};
}

void SpreadForecast::learn(const TradedPeriod& period) {
  const Pending pending = pending_.front();
  pending_.pop_front();
  if (!period.is_whole() || std::isnan(period.day_ahead_price)) return;
  hours_ += period.hours();
  const double step = std::max(1 / ++periods_, 0.0002);
  const auto [when_short, when_long] = period.prices;
  const double spread = (when_short + when_long) / 2 - period.trading_price;
  const std::array<double, targets> outcomes{spread, (when_short - when_long) / 2, period.own_imbalance_mw};
  const RecursiveRegression::Vector features = regression_.features(pending.inputs);
  const RecursiveRegression::Vector gain = regression_.gain(step);
  for (std::size_t target = 0; target < targets; ++target) {
    Figure& figure = figures_[target];
    const double change = outcomes[target] - figure.mean;
    const double miss = outcomes[target] - dot(figure.weights, features) - figure.by_hour[pending.hour];
    add_scaled(figure.weights, miss, gain);
    figure.by_hour[pending.hour] += 0.005 * miss;
    figure.swing_squares += step * (pending.swings[target] * pending.swings[target] - figure.swing_squares);
    figure.swing_products += step * (pending.swings[target] * change - figure.swing_products);
    figure.mean += step * change;
    figure.variance = (1 - step) * (figure.variance + step * change * change);
  }
  last_spread_ = spread;
  recent_spread_ += std::min(period.hours() / 6, 1.0) * (spread - recent_spread_);
  last_own_mw_ = period.own_imbalance_mw;
  if (std::isnan(period.system_imbalance_mw)) return;
  last_system_mw_ = period.system_imbalance_mw;
  const double weight = std::max(1 / ++system_periods_, 0.0002);
  const double change_mw = last_system_mw_ - system_mean_;
  system_mean_ += weight * change_mw;
  system_variance_ += weight * (change_mw * (last_system_mw_ - system_mean_) - system_variance_);
  covariance_ += weight * (change_mw * (spread - figures_[middle_spread].mean) - covariance_);
}

double SpreadForecast::impact() const {
  return system_variance_ > 0 ? std::max(-covariance_ / system_variance_, 0.0) : 0;
}

double SpreadForecast::usual_imbalance_mw() const {
  const Figure& own = figures_[own_imbalance];
  return std::sqrt(own.mean * own.mean + own.variance);
}

}  // namespace brpsim
