#pragma once

#include "markets/settlement/design.hpp"

namespace brpsim {

// What an imbalance of 1 MW costs over the period in each lane: (day-ahead price - imbalance price) * hours.
struct Tariff {
  LaneValues<double> when_short;
  LaneValues<double> when_long;
  double hours = 0;

  Tariff(std::size_t lanes, double period_hours) : when_short(lanes), when_long(lanes), hours(period_hours) {}
};

// A ladder and a design at work, in every lane of a batch.
class ImbalanceMarket {
 public:
  ImbalanceMarket(std::size_t lanes, double hours, const Value& design);

  void use_design(const Value& design);
  // The ladder must outlive its use.
  void use_ladder(const Ladder& ladder, const BalancingRules& rules);

  void clear(const double* day_ahead_prices, const double* system_imbalances_mw);
  void set_prices();
  // Ends the period. Until then, cost_if can be asked about it.
  void close() { design_->remember(periods_); }

  // What each cell would have paid had its imbalance, and so the system's, been `shift_mw` longer.
  void cost_if(Cells cells, const double* imbalances_mw, const double* shifts_mw, double* costs);

  [[nodiscard]] const Period& period(std::size_t lane) const { return periods_[lane]; }
  [[nodiscard]] const Prices& prices(std::size_t lane) const { return prices_[lane]; }
  [[nodiscard]] const Tariff& tariff() const { return tariff_; }

  void exchange(const StateExchange& state) { design_->exchange(state.within("design")); }

 private:
  const Ladder* ladder_ = nullptr;
  BalancingRules rules_;
  std::unique_ptr<Design> design_;
  std::vector<Period> periods_;
  std::vector<Prices> prices_;
  Tariff tariff_;
  std::vector<Period> other_periods_;
  std::vector<Prices> other_prices_;
};

}  // namespace brpsim
