#pragma once

#include <array>

#include "agents/forward/hedger.hpp"
#include "scenarios/src/simulation/readings.hpp"

namespace brpsim {

// Empty if the model has no forward market. ForwardMarket::settle fills them in this order.
std::vector<Quantity> forward_quantities(const Model& model);

// Retailers and generators trade forward at the price at which their learned schedules meet. The retailers are BRPs,
// and the flexible generators' remaining supply curve is the ladder.
class ForwardMarket {
 public:
  ForwardMarket(const Model& model, const Batch& batch, const std::vector<BrpGroup>& groups);

  void trade(std::int64_t round);
  [[nodiscard]] const double* prices() const { return prices_.data(); }
  // Per cell, as fractions of size; null for a group that does not trade here.
  [[nodiscard]] const double* positions_of(std::size_t group) const {
    return positions_[group].empty() ? nullptr : positions_[group].data();
  }
  std::span<const Ladder> ladders(std::span<const double> system_mw);
  // Measures the round, and lets the parties learn from it.
  void settle(std::span<const double> system_mw, Readings& readings);

  void exchange(const StateExchange& state);

 private:
  struct Lane {
    std::vector<Hedger> retailers;  // by group, then member
    Hedger generator;               // the flexible ones have the same past
    double flexible_mw = 0;
    double inflexible_mw = 0;
  };

  void clear(std::size_t lane, bool warming_up);
  [[nodiscard]] double marginal_cost(double flexible_mw) const {
    return settings_.flexible.cost_slope * flexible_mw / settings_.flexible.count;
  }
  // Of one of them, on average: MW bought forward, profit and utility.
  std::array<double, 3> settle_retailers(const ForwardModel::Buyers& buyers, std::size_t lane, Hedger* hedgers,
                                         double price_short);

  const ForwardModel& settings_;
  const std::vector<BrpGroup>& groups_;
  double hours_;
  double expected_mw_ = 0;
  std::vector<Lane> lanes_;
  std::vector<double> prices_;
  std::vector<Array<double>> positions_;
  std::vector<Ladder> ladders_;
  std::vector<ForwardSchedule> schedules_;
  Bids bids_;
};

}  // namespace brpsim
