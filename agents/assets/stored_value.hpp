// What a further MWh in a store is worth, learned from the prices that it meets.
#pragma once

#include <array>
#include <optional>

#include "agents/assets/battery.hpp"
#include "engine/state/state.hpp"

namespace brpsim {

// Approximate dynamic programming on marginal values (Powell and others, 2004). A price taker can tell what any level
// would have been worth in a round, so each round teaches all levels at once. The value depends on the level, on the
// price and on the hour.
class StoredValue {
 public:
  explicit StoredValue(const Battery& battery) : battery_(battery) {}

  // Opens a round. The values are then those of what is left after it.
  void observe(double price, std::optional<std::size_t> hour);
  // Per MWh in the store.
  [[nodiscard]] double marginal(double level_mwh) const;
  [[nodiscard]] double worth_of_change(double from_mwh, double to_mwh) const;
  [[nodiscard]] double price_sd() const;
  // From the best prices at which it could have sold and bought in the round, net of wear.
  void learn(double selling_price, double buying_price, double hours);

  void exchange(const StateExchange& state);

 private:
  static constexpr std::size_t levels = 16;
  using ByLevel = std::array<double, levels>;

  [[nodiscard]] double estimate(std::size_t level, double score, std::size_t hour) const;
  [[nodiscard]] double span_mwh() const { return (battery_.highest_mwh - battery_.lowest_mwh) / levels; }

  Battery battery_;
  double rounds_ = 0;
  double mean_price_ = 0;
  double price_variance_ = 0;
  ByLevel above_mean_{};
  ByLevel per_score_{};
  std::array<double, 24 * levels> by_hour_{};
  double last_score_ = 0;
  std::size_t last_hour_ = 0;

  double price_ = 0;
  double score_ = 0;  // of the price, in standard deviations
  std::optional<std::size_t> hour_;
  ByLevel values_{};
};

}  // namespace brpsim
