#pragma once

#include "agents/learning/learner.hpp"
#include "agents/portfolio/imbalance_split.hpp"

namespace brpsim {

// What the operator hands back in one lane.
struct RefundRate {
  double per_mw_of_size = 0;
  double per_mwh_of_imbalance = 0;
};

// A group's part in each stage of a round, across a batch.
class BrpGroup final : private Hindsight {
 public:
  BrpGroup(const Batch& batch, const GroupSettings& settings, const std::vector<LaneValues<float>>& common_shocks,
           ImbalanceMarket& market);

  // `traded` are positions that were taken in a market, and stand in for the learner's.
  void choose(const Situation& situation, const double* traded = nullptr);
  void deliver(std::int64_t round);
  void settle();
  // Measures the imbalance that a refund may go by, and then takes the refund off the costs.
  const double* absolute_mwh();
  void refund(std::span<const RefundRate> rates);
  void learn(std::int64_t round);

  // Until it is repaired, the member is short by this much more.
  void lose_plant(std::size_t member, double mw) { outages_.emplace_back(member, mw); }
  void repair_plant(std::size_t member, double mw);
  // From now on the cell takes this position, whatever its learner chooses.
  void hold(std::size_t cell, double position) { held_.emplace_back(cell, position); }

  [[nodiscard]] const GroupSettings& settings() const { return *settings_; }
  [[nodiscard]] Cells cells() const { return cells_; }
  [[nodiscard]] Learner& learner() const { return *learner_; }
  [[nodiscard]] const double* positions() const { return positions_; }
  [[nodiscard]] const double* imbalances_mw() const { return imbalances_mw_.data(); }
  [[nodiscard]] const double* costs() const { return costs_.data(); }
  // By lane.
  [[nodiscard]] const double* total_position() const { return total_position_.data(); }
  [[nodiscard]] const double* total_imbalance_mw() const { return total_imbalance_mw_.data(); }
  [[nodiscard]] const double* total_cost() const { return total_cost_.data(); }
  [[nodiscard]] const Swings& swings() const { return split_.swings(); }
  [[nodiscard]] double per_portfolio_mwh() const { return per_portfolio_mwh_; }

  void exchange(const StateExchange& state);

 private:
  void cost_rates(std::span<const double> positions, bool price_impact, CellTable& rates) override;
  void sum_up_costs();

  const GroupSettings* settings_;
  ImbalanceMarket* market_;
  Cells cells_;
  double per_portfolio_mwh_;
  Noise errors_;
  ImbalanceSplit split_;
  std::unique_ptr<Learner> learner_;
  std::vector<std::pair<std::size_t, double>> outages_;
  std::vector<std::pair<std::size_t, double>> held_;
  const double* positions_ = nullptr;
  Array<double> held_positions_;
  Array<double> imbalances_mw_;
  Array<double> costs_;
  Array<float> cost_rates_;
  Array<double> total_position_;
  Array<double> total_imbalance_mw_;
  Array<double> total_cost_;
  Array<double> shifts_mw_;
  Array<double> other_costs_;
  Array<double> absolute_mwh_;
  Array<double> refunds_;  // empty if there are none this round
};

}  // namespace brpsim
