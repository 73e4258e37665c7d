#pragma once

#include "agents/party/zone.hpp"

namespace brpsim {

// The decision of a group that learns from its profit, with any rule that BRPs can use.
class Bidders final : private Hindsight {
 public:
  // What a cell would have earned with another choice, at the prices that came about.
  using ProfitIf = std::function<double(std::size_t cell, double choice)>;

  Bidders(Zone& zone, const std::string& party);
  Bidders(const Bidders&) = delete;
  Bidders& operator=(const Bidders&) = delete;

  // Starts the round's profits at 0.
  void choose();
  void earn(std::size_t cell, double money) { profits_[cell] += money; }
  // Profits are learned per MWh of `capacity_mwh`, so that no rule depends on a party's size.
  void learn(double capacity_mwh, const ProfitIf& profit_if);
  // For a party whose profit in one round is a poor guide: `rate_if` values the actual choice too, per MWh.
  void learn_from_estimate(const ProfitIf& rate_if);

  [[nodiscard]] Decision& decision() const { return decision_; }
  [[nodiscard]] Cells cells() const { return decision_.cells(); }
  [[nodiscard]] double choice(std::size_t cell) const { return decision_.choices()[cell]; }
  [[nodiscard]] double mean_choice(std::size_t lane) const { return mean_of_lane(decision_.choices(), lane); }
  [[nodiscard]] double mean_profit(std::size_t lane) const { return mean_of_lane(profits_, lane); }
  // The same for every lane.
  void report_means(ByLane<double> choices, ByLane<double> profits) const;

 private:
  void learn_from(ByCell<const double> profits, double capacity_mwh, const ProfitIf& profit_if);
  void cost_rates(std::span<const double> choices, bool price_impact, CellTable& rates) override;
  void cost_rates_at(const double* choices, bool price_impact, CellTable& rates, std::size_t column) override;
  [[nodiscard]] double mean_of_lane(ByCell<const double> values, std::size_t lane) const;

  Zone& zone_;
  Decision& decision_;
  Array<double> profits_;
  Array<double> estimates_;
  Array<float> rates_;
  Array<double> no_imbalance_mw_;
  Tariff no_tariff_;
  const ProfitIf* profit_if_ = nullptr;
  double per_mwh_ = 0;
};

}  // namespace brpsim
