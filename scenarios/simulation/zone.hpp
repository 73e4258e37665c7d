#pragma once

#include "scenarios/simulation/readings.hpp"
#include "scenarios/simulation/series_source.hpp"

namespace brpsim {

// One balancing zone across a batch: its BRPs and its market, and what each stage of a round does to them.
class Zone {
 public:
  Zone(const Model& model, const Batch& batch);
  Zone(const Zone&) = delete;
  Zone& operator=(const Zone&) = delete;

  void close_gate(std::int64_t round);
  void deliver(std::int64_t round);
  void settle(Readings& readings);
  void learn(std::int64_t round);

  void change_design(const Value& settings) { market_.use_design(settings); }
  void change_balancing(const Balancing& balancing) { balancing_ = &balancing; }

  [[nodiscard]] std::vector<BrpGroup>& groups() { return groups_; }
  [[nodiscard]] const std::vector<BrpGroup>& groups() const { return groups_; }

  void exchange(const StateExchange& state);

 private:
  void read_groups(Readings& readings);
  void read_market(Readings& readings);

  const Model& model_;
  std::size_t width_;
  SeriesSource day_ahead_;
  SeriesSource external_;
  ImbalanceMarket market_;
  const Balancing* balancing_ = nullptr;
  std::vector<RandomStream> common_streams_;
  std::vector<LaneValues<float>> common_shocks_;
  std::vector<BrpGroup> groups_;

  std::vector<double> system_mw_;
  std::vector<double> group_total_;
  std::vector<double> published_imbalance_mw_;
  std::vector<double> published_spread_;
};

}  // namespace brpsim
