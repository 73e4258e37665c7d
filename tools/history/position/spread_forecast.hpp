// Forecasts of the imbalance prices and of a party's own imbalance, from the published past alone.
#pragma once

#include <deque>

#include "agents/learning/recursive_regression.hpp"
#include "tools/history/position/position_backtest.hpp"

namespace brpsim {

struct Outlook {
  bool has_price = false;
  bool is_ready = false;  // it has seen enough to act on
  double reference_price = 0;
  // Of each imbalance price over the trading price.
  double short_spread = 0;
  double long_spread = 0;
  double own_mw = 0;
  double own_sd_mw = 0;
};

class SpreadForecast {
 public:
  // Call once for each period, in order. It is told only what is known before that period.
  Outlook look_ahead(double day_ahead_price, double hour);
  // Call once for each period that was looked ahead to, in order, when it is published.
  void learn(const TradedPeriod& period);

  // How far a MW more lowers the imbalance price. 0 if the record has no system imbalance.
  [[nodiscard]] double impact() const;
  [[nodiscard]] double usual_imbalance_mw() const;

 private:
  // The forecast of one figure. Its swings count only as far as earlier ones came true.
  struct Figure {
    RecursiveRegression::Vector weights{};
    std::array<double, 24> by_hour{};
    double mean = 0;
    double variance = 0;
    double swing_squares = 0;
    double swing_products = 0;

    [[nodiscard]] double trust() const;
  };
  enum Target : std::size_t { middle_spread, half_gap, own_imbalance, targets };
  struct Pending {
    RecursiveRegression::Inputs inputs;
    std::size_t hour;
    std::array<double, targets> swings;
  };

  RecursiveRegression regression_{0.9998};
  std::array<Figure, targets> figures_;
  std::deque<Pending> pending_;
  double periods_ = 0;
  double hours_ = 0;
  // Of what was last published.
  double last_spread_ = 0;
  double recent_spread_ = 0;
  double last_system_mw_ = 0;
  double last_own_mw_ = 0;
  // Running moments of the system's imbalance, and of it with the price.
  double system_periods_ = 0;
  double system_mean_ = 0;
  double system_variance_ = 0;
  double covariance_ = 0;
};

}  // namespace brpsim
