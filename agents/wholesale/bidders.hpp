#pragma once

#include "agents/learning/learner.hpp"

namespace brpsim {

// Like parties that each choose one number, such as a mark-up, with any rule that BRPs can use.
struct BidderSettings {
  std::string name;
  std::size_t count = 1;
  std::vector<double> options;
  Value learner;
};

class Bidders final : private Hindsight {
 public:
  // What a cell would have earned with another choice, at the prices that came about.
  using ProfitIf = std::function<double(std::size_t cell, double choice)>;

  Bidders(const Batch& batch, const BidderSettings& settings);

  void choose(const Situation& situation);
  void earn(std::size_t cell, double money) { profits_[cell] += money; }
  // Profits are learned per MWh of `capacity_mwh`.
  void learn(std::int64_t round, double capacity_mwh, const ProfitIf& profit_if);
  // From a rate of profit that is judged, for the actual choice too, and not counted.
  void learn_by(std::int64_t round, const ProfitIf& rate_if);

  [[nodiscard]] Cells cells() const { return cells_; }
  [[nodiscard]] double choice(std::size_t cell) const { return choices_[cell]; }
  [[nodiscard]] double mean_choice(std::size_t lane) const { return mean_of_lane(choices_, lane); }
  [[nodiscard]] double mean_profit(std::size_t lane) const { return mean_of_lane(profits_.data(), lane); }

  void exchange(const StateExchange& state) { learner_->exchange(state); }

 private:
  void cost_rates(std::span<const double> choices, bool price_impact, CellTable& rates) override;
  [[nodiscard]] double mean_of_lane(const double* values, std::size_t lane) const;

  Cells cells_;
  std::unique_ptr<Learner> learner_;
  const double* choices_ = nullptr;
  Array<double> profits_;
  Array<float> rates_;
  Tariff no_tariff_;
  const ProfitIf* profit_if_ = nullptr;
  double per_mwh_ = 0;
};

}  // namespace brpsim
