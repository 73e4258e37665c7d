#pragma once

#include <cstddef>
#include <optional>

#include "markets/balancing/ladder.hpp"

namespace brpsim {

enum class Remuneration { marginal, as_bid };

struct BalancingRules {
  Remuneration remuneration = Remuneration::marginal;
  bool relative_to_day_ahead = false;  // bid prices are offsets from the day-ahead price
  std::optional<double> shortage_price;
  std::optional<double> surplus_price;
};

// What happened in one settlement period: all that a design may set its prices from.
struct Period {
  std::size_t lane = 0;  // the replication within the batch, for designs with memory
  double hours = 0;
  double day_ahead_price = 0;
  double system_imbalance_mw = 0;  // positive is long

  double marginal_price = 0;
  double average_price = 0;
  double best_up_price = 0;  // the day-ahead price if that side has no bids
  double best_down_price = 0;
  double up_mw = 0;
  double down_mw = 0;
  double unserved_mw = 0;
  double provider_payment = 0;

  [[nodiscard]] bool is_short() const { return system_imbalance_mw < -volume_tolerance_mw; }
  [[nodiscard]] bool is_long() const { return system_imbalance_mw > volume_tolerance_mw; }
};

// Activates the ladder against the period's system imbalance, and fills in the prices and volumes that follow.
void clear_period(const Ladder& ladder, const BalancingRules& rules, Period& period);

}  // namespace brpsim
