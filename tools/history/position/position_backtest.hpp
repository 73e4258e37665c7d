// The positions that a party should have taken, each chosen from what was known at its gate.
#pragma once

#include "agents/assets/flexibility.hpp"
#include "engine/time/zone.hpp"
#include "markets/settlement/design.hpp"

namespace brpsim {

// One period of the record. NaN marks what is missing.
struct TradedPeriod {
  Instant start;
  Instant end;
  Prices prices;
  double day_ahead_price = 0;
  double trading_price = 0;  // at which a position is bought
  double system_imbalance_mw = 0;
  double own_imbalance_mw = 0;

  [[nodiscard]] double hours() const { return in_hours(end - start); }
  [[nodiscard]] bool is_whole() const;
};

struct PositionOptions {
  Duration gate = std::chrono::hours(1);
  std::optional<double> limit_mw = {};  // by default, twice the party's usual imbalance so far
  double trading_cost = 0;              // for each MWh
  std::optional<double> impact = {};    // of a MW on the imbalance price; by default, from the record so far
  std::optional<FlexibilitySettings> battery = {};
  TimeZone zone = {};
};

// By period. Gains are against doing nothing, and NaN where the record lacks what they need.
struct Conduct {
  std::vector<double> mw;  // positive is long
  std::vector<double> gains;
  double foresight_bound = 0;
};

struct PositionBacktest {
  Conduct position;
  std::optional<Conduct> battery;  // on its own, with no position beside it
  double last_impact = 0;
  double last_limit_mw = 0;
};

PositionBacktest walk_forward(const std::vector<TradedPeriod>& periods, const PositionOptions& options);

}  // namespace brpsim
