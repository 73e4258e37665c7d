#pragma once

#include "agents/learning/learner.hpp"
#include "engine/random/noise.hpp"

namespace brpsim {

// BRPs of one size, with one kind of forecast error and one learning rule.
struct GroupSettings {
  std::string name;
  std::size_t count = 1;
  double size_mw = 0;
  Process error;                 // as a fraction of size
  std::vector<double> loadings;  // on the market's common shocks
  std::vector<double> options;
  Value learner;
  // Learners' states to start from. Replications and members take them in turn.
  std::shared_ptr<const std::vector<State>> starting_policies;
};

// A group's part in each stage of a round, across a batch.
class BrpGroup final : private Hindsight {
 public:
  BrpGroup(const Batch& batch, const GroupSettings& settings, const std::vector<LaneValues<float>>& common_shocks,
           ImbalanceMarket& market);

  void choose(const Situation& situation);
  void deliver(std::int64_t round);
  void settle();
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

  void exchange(const StateExchange& state);

 private:
  void cost_rates(std::span<const double> positions, bool price_impact, CellTable& rates) override;

  const GroupSettings* settings_;
  ImbalanceMarket* market_;
  Cells cells_;
  Noise errors_;
  std::unique_ptr<Learner> learner_;
  std::vector<std::pair<std::size_t, double>> outages_;
  std::vector<std::pair<std::size_t, double>> held_;
  const double* positions_ = nullptr;
  Array<double> held_positions_;
  Array<double> imbalances_mw_;
  Array<double> costs_;
  Array<float> cost_rates_;
  Array<double> shifts_mw_;
  Array<double> other_costs_;
};

}  // namespace brpsim
