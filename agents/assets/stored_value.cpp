#include "agents/assets/stored_value.hpp"

#include <cmath>

namespace brpsim {

double StoredValue::estimate(std::size_t level, double score, std::size_t hour) const {
  return mean_price_ + above_mean_[level] + per_score_[level] * score + by_hour_[hour * levels + level];
}

double StoredValue::price_sd() const { return std::sqrt(price_variance_); }

void StoredValue::observe(double price, std::optional<std::size_t> hour) {
  if (rounds_ == 0) mean_price_ = price;
  price_ = price;
  hour_ = hour;
  score_ = price_variance_ > 1e-12 ? std::clamp((price - mean_price_) / price_sd(), -3.0, 3.0) : 0;
  // A fuller store never values a further MWh more.
  for (std::size_t level = 0; level < levels; ++level) {
    values_[level] = estimate(level, score_, hour.value_or(0));
    if (level > 0) values_[level] = std::min(values_[level], values_[level - 1]);
  }
}

double StoredValue::marginal(double level_mwh) const {
  const double place = std::clamp((level_mwh - battery_.lowest_mwh) / span_mwh() - 0.5, 0.0, levels - 1.0);
  const std::size_t below = std::min(static_cast<std::size_t>(place), levels - 2);
  return std::lerp(values_[below], values_[below + 1], place - static_cast<double>(below));
}

double StoredValue::worth_of_change(double from_mwh, double to_mwh) const {
  constexpr int parts = 4;
  double sum = 0;
  for (int part = 0; part < parts; ++part) sum += marginal(std::lerp(from_mwh, to_mwh, (part + 0.5) / parts));
  return sum / parts * (to_mwh - from_mwh);
}

void StoredValue::learn(double selling_price, double buying_price, double hours) {
  const double sold = selling_price * battery_.discharge_efficiency;
  const double bought = std::max(buying_price / battery_.charge_efficiency, sold);
  const double step = std::max(0.5 / std::sqrt(++rounds_ + 10), 0.004);
  for (std::size_t level = 0; level < levels && rounds_ > 1; ++level) {
    const double mwh = battery_.lowest_mwh + (static_cast<double>(level) + 0.5) * span_mwh();
    // A further MWh would have been sold, or have spared a purchase, unless the power was used up anyway.
    double worth = std::clamp(values_[level], sold, bought);
    const double emptier = mwh - battery_.up_mw * hours / battery_.discharge_efficiency;
    const double fuller = mwh + battery_.down_mw * hours * battery_.charge_efficiency;
    if (emptier > battery_.lowest_mwh) worth = std::min(worth, marginal(emptier));
    if (fuller < battery_.highest_mwh) worth = std::max(worth, marginal(fuller));
    const double surprise = worth - estimate(level, last_score_, last_hour_);
    above_mean_[level] += step * surprise;
    per_score_[level] += step * surprise * last_score_;
    if (hour_) by_hour_[last_hour_ * levels + level] += 4 * step * surprise;
  }
  const double weight = std::max(1 / rounds_, 0.0005);
  const double change = price_ - mean_price_;
  mean_price_ += weight * change;
  price_variance_ = (1 - weight) * (price_variance_ + weight * change * change);
  last_score_ = score_;
  last_hour_ = hour_.value_or(0);
}

void StoredValue::exchange(const StateExchange& state) {
  state.value("rounds", rounds_);
  state.value("mean_price", mean_price_);
  state.value("price_variance", price_variance_);
  state.array("above_mean", above_mean_);
  state.array("per_score", per_score_);
  state.array("by_hour", by_hour_);
  state.value("last_score", last_score_);
  state.value("last_hour", last_hour_);
}

}  // namespace brpsim
