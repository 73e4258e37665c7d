#pragma once

#include <cstddef>
#include <cstdint>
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

// The bids activated in the zones that no full border keeps apart, under a common merit order.
struct AreaPrice {
  Direction direction = Direction::up;
  double marginal = 0;
  double average = 0;
};

// What a zone gets from others in one step. Imports are positive.
struct Interchange {
  double netted_mw = 0;
  double shared_mw = 0;
  double payment_per_hour = 0;
  std::optional<AreaPrice> area = {};
};

// What is known of a settlement period before the ladder is cleared.
struct PeriodFacts {
  std::size_t lane = 0;  // the replication within the batch, for designs with memory
  std::int64_t round = 0;
  double hours = 0;
  double day_ahead_price = 0;
  double intraday_price = 0;
  double system_imbalance_mw = 0;  // the mean over the period; positive is long
  double previous_imbalance_mw = 0;
  std::span<const double> swings_mw;         // each step's imbalance less that mean; empty if it stands still
  std::span<const Interchange> interchange;  // by step, and only beside swings; empty for a zone on its own

  [[nodiscard]] bool is_short() const { return system_imbalance_mw < -volume_tolerance_mw; }
  [[nodiscard]] bool is_long() const { return system_imbalance_mw > volume_tolerance_mw; }
  [[nodiscard]] std::size_t steps() const { return std::max<std::size_t>(swings_mw.size(), 1); }
  // After netting.
  [[nodiscard]] double imbalance_in(std::size_t step) const {
    if (swings_mw.empty()) return system_imbalance_mw;
    return system_imbalance_mw + swings_mw[step] + (interchange.empty() ? 0 : interchange[step].netted_mw);
  }
  // And after other zones' bids have helped, or been helped.
  [[nodiscard]] double left_to_ladder_in(std::size_t step) const {
    return imbalance_in(step) + (interchange.empty() ? 0 : interchange[step].shared_mw);
  }
};

// What one direction of the ladder did. Where nothing was activated, all its prices are the best bid's.
struct Regulation {
  double mw = 0;          // the mean over the period
  double price = 0;       // the marginal price: the dearest that any step reached
  double average = 0;     // of the activated bids, by volume
  double best_price = 0;  // the day-ahead price if there are no bids
  double capacity_mw = 0;
};

// What happened in one settlement period: all that a design may set its prices from.
struct Period : PeriodFacts {
  Regulation sides[2];
  double marginal_price = 0;  // in the system's direction; the day-ahead price if that activated nothing
  double average_price = 0;
  double unserved_mw = 0;
  double provider_payment = 0;
  // 0: no activation. 1: only upward, or both ways with the need for it never falling. -1: the mirror. 2: otherwise.
  int regulation_state = 0;
  // A record gives each side's prices as the rule itself defined them, with its floors and its way of averaging.
  bool prices_are_recorded = false;
  bool averages_are_recorded = false;
  const Ladder* ladder = nullptr;  // null for a recorded period without bids
  double bid_offset = 0;           // to be added to the ladder's prices

  [[nodiscard]] const Regulation& up() const { return sides[static_cast<int>(Direction::up)]; }
  [[nodiscard]] const Regulation& down() const { return sides[static_cast<int>(Direction::down)]; }
  [[nodiscard]] double mid_price() const { return (up().best_price + down().best_price) / 2; }
};

// Activates the ladder in each step of the period, and fills in the prices and volumes that follow.
void clear_period(const Ladder& ladder, const BalancingRules& rules, Period& period);
// The same for many, more quickly. There is one ladder for all, or one for each lane of a batch.
void clear_periods(std::span<const Ladder> ladders, const BalancingRules& rules, std::span<Period> periods);

}  // namespace brpsim
