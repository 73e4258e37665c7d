#pragma once

#include <algorithm>

#include "engine/state/state.hpp"

namespace brpsim {

inline constexpr const char* forward_account = "clearing/forward";

// What a party would buy forward at a price; negative is a sale.
struct ForwardSchedule {
  double mw_at_zero = 0;
  double mw_per_price = 0;  // how much less for each unit that the price rises

  [[nodiscard]] double at(double price) const { return mw_at_zero - mw_per_price * price; }
};

// A party that maximises mean - aversion / 2 * variance of its profit, knowing only its own past. With X MW bought
// forward at F, that profit is `unhedged + X * (real_time_price - F)`, so three running moments give the best X.
class Hedger {
 public:
  // Later rounds weigh more, so that those of a young market fade.
  void observe(double real_time_price, double unhedged_profit, double recency) {
    const double weight = std::max(recency, 2 / (++rounds_ + 1));
    const double price_surprise = real_time_price - mean_price_;
    const double profit_surprise = unhedged_profit - mean_profit_;
    mean_price_ += weight * price_surprise;
    mean_profit_ += weight * profit_surprise;
    variance_ = (1 - weight) * (variance_ + weight * price_surprise * price_surprise);
    covariance_ = (1 - weight) * (covariance_ + weight * price_surprise * profit_surprise);
  }

  // If the price never varies, every position is as good as any other, and it keeps to `habit_mw`.
  [[nodiscard]] ForwardSchedule schedule(double risk_aversion, double habit_mw) const {
    constexpr double least_variance = 1e-6;
    const double variance = variance_ + least_variance;
    return {(mean_price_ / risk_aversion - covariance_ + least_variance * habit_mw) / variance,
            1 / (risk_aversion * variance)};
  }

  // One round's share of utility: over many rounds, these average to the mean less the weighted variance.
  double utility_of(double profit, double risk_aversion, double recency) {
    const double weight = std::max(recency, 2 / (std::max(rounds_, 1.0) + 1));
    const double surprise = profit - mean_hedged_profit_;
    mean_hedged_profit_ += weight * surprise;
    // The running mean has a variance of its own, which this factor takes out.
    return profit - risk_aversion / 2 * surprise * surprise * (1 - weight / 2);
  }

  // The same for a profit that did not come about, so it leaves the running mean as it is.
  [[nodiscard]] double utility_if(double profit, double risk_aversion) const {
    return profit - risk_aversion / 2 * (profit - mean_hedged_profit_) * (profit - mean_hedged_profit_);
  }

  void exchange(const StateExchange& state) {
    state.value("rounds", rounds_);
    state.value("mean_price", mean_price_);
    state.value("mean_profit", mean_profit_);
    state.value("variance", variance_);
    state.value("covariance", covariance_);
    state.value("mean_hedged_profit", mean_hedged_profit_);
  }

 private:
  double rounds_ = 0;
  double mean_price_ = 0;
  double mean_profit_ = 0;
  double variance_ = 0;
  double covariance_ = 0;
  double mean_hedged_profit_ = 0;
};

}  // namespace brpsim
