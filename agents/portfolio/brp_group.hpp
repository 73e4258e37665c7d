#pragma once

#include "agents/party/zone.hpp"
#include "agents/portfolio/imbalance_split.hpp"

namespace brpsim {

// What the operator hands back in one lane.
struct RefundRate {
  double per_mw_of_size = 0;
  double per_mwh_of_imbalance = 0;
};

// A group of BRPs. Each takes a position at gate closure, adds its forecast error to it, and pays for the imbalance.
class BrpGroup final : public Party, private Hindsight {
 public:
  BrpGroup(Zone& zone, const GroupSettings& settings);

  void close_gate() override { decision_.choose(zone_.situation()); }
  void deliver() override;
  void settle() override;
  void report() override;
  void learn() override;
  void exchange(const StateExchange& state) override;

  // Adds the members' imbalances, whatever their sign, to `mwh`. A refund may go by them.
  void add_absolute_energy(ByLane<double> mwh);
  void refund(std::span<const RefundRate> rates);

  // Until it is repaired, the member is short by this much more.
  void lose_plant(std::size_t member, double mw) { outages_.emplace_back(member, mw); }
  void repair_plant(std::size_t member, double mw);

  [[nodiscard]] const GroupSettings& settings() const { return settings_; }
  [[nodiscard]] Cells cells() const { return cells_; }
  [[nodiscard]] ByCell<const double> positions() const { return decision_.choices(); }
  [[nodiscard]] ByCell<const double> imbalances_mw() const { return imbalances_mw_; }
  [[nodiscard]] ByCell<const double> costs() const { return costs_; }  // less any refund
  [[nodiscard]] double refund_of(std::size_t cell) const { return refunds_.empty() ? 0 : refunds_[cell]; }

 private:
  void cost_rates(std::span<const double> positions, bool price_impact, CellTable& rates) override;
  void sum_up_costs();

  Zone& zone_;
  const GroupSettings& settings_;
  ImbalanceMarket& market_ = zone_.balancing;
  Decision& decision_ = zone_.decision(settings_.name);
  Cells cells_ = decision_.cells();
  double per_portfolio_mwh_ = 1 / (settings_.size_mw * zone_.hours);
  Noise errors_;
  ImbalanceSplit split_;
  std::vector<std::pair<std::size_t, double>> outages_;

  Array<double> imbalances_mw_ = cells_.array<double>();
  Array<double> costs_ = cells_.array<double>();
  Array<float> cost_rates_ = cells_.array<float>();
  Array<double> shifts_mw_;
  Array<double> other_costs_;
  Array<double> absolute_mwh_;
  Array<double> refunds_;  // empty if there are none this round

  Array<double> total_position_ = Array<double>(zone_.lanes);
  Array<double> total_imbalance_mw_ = Array<double>(zone_.lanes);
  Array<double> lane_sums_ = Array<double>(zone_.lanes);
  ByLane<double> bill_ = zone_.ledger.open({settings_.name, account::system_operator, "imbalance cost, less refund"});
  ByLane<double> energy_ =
      zone_.ledger.open({account::imbalance_energy, settings_.name, "imbalance at the day-ahead price"});
  ByLane<double> brp_cost_ = zone_.total("brp_cost");
  ByLane<double> mean_position_ = zone_.metric(settings_.name + "/position");
  ByLane<double> mean_cost_ = zone_.metric(settings_.name + "/cost");
  ByLane<double> cost_per_mwh_ = zone_.metric(settings_.name + "/cost_per_mwh");
};

}  // namespace brpsim
