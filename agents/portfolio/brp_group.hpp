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
};

// What an imbalance of 1 MW costs over the period in each lane: (day-ahead price - imbalance price) * hours.
struct Tariff {
  LaneValues<double> when_short;
  LaneValues<double> when_long;
  double hours = 0;

  explicit Tariff(std::size_t lanes) : when_short(lanes), when_long(lanes) {}
};

// A group's part in each stage of a round, across a batch.
class BrpGroup {
 public:
  BrpGroup(const Batch& batch, const GroupSettings& settings, const std::vector<LaneValues<float>>& common_shocks);

  void choose(const Situation& situation) { positions_ = learner_->choose(situation); }
  void deliver(std::int64_t round);
  void settle(const Tariff& tariff);
  void learn(std::int64_t round) { learner_->learn({round, cost_rates_.data()}); }

  // Until it is repaired, the member is short by this much more.
  void lose_plant(std::size_t member, double mw) { outages_.emplace_back(member, mw); }
  void repair_plant(std::size_t member, double mw);

  [[nodiscard]] const GroupSettings& settings() const { return *settings_; }
  [[nodiscard]] Cells cells() const { return cells_; }
  [[nodiscard]] Learner& learner() const { return *learner_; }
  [[nodiscard]] const double* positions() const { return positions_; }
  [[nodiscard]] const double* imbalances_mw() const { return imbalances_mw_.data(); }
  [[nodiscard]] const double* costs() const { return costs_.data(); }

  void exchange(const StateExchange& state);

 private:
  const GroupSettings* settings_;
  Cells cells_;
  Noise errors_;
  std::unique_ptr<Learner> learner_;
  std::vector<std::pair<std::size_t, double>> outages_;
  const double* positions_ = nullptr;
  Array<double> imbalances_mw_;
  Array<double> costs_;
  Array<float> cost_rates_;
};

}  // namespace brpsim
