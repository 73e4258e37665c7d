#pragma once

#include "markets/settlement/design.hpp"
#include "scenarios/simulation/readings.hpp"
#include "scenarios/simulation/series_source.hpp"

namespace brpsim {

// One balancing zone across a batch: its BRPs, ladder and design, and what each stage of a round does to them.
class Zone {
 public:
  Zone(const Model& model, const Batch& batch);

  void close_gate(std::int64_t round);
  void deliver(std::int64_t round);
  void settle(Readings& readings);
  void learn(std::int64_t round);

  void change_design(const Value& settings);
  void change_balancing(const Balancing& balancing) { balancing_ = &balancing; }

  [[nodiscard]] std::vector<BrpGroup>& groups() { return groups_; }
  [[nodiscard]] const std::vector<BrpGroup>& groups() const { return groups_; }

  void exchange(const StateExchange& state);

 private:
  void read_groups(Readings& readings);
  void read_market(Readings& readings);

  std::size_t width_;
  SeriesSource day_ahead_;
  SeriesSource external_;
  std::vector<RandomStream> common_streams_;
  std::vector<LaneValues<float>> common_shocks_;
  std::vector<BrpGroup> groups_;
  const Balancing* balancing_;
  std::unique_ptr<Design> design_;

  std::vector<Period> periods_;
  std::vector<Prices> prices_;
  Tariff tariff_;
  std::vector<double> system_mw_;
  std::vector<double> group_total_;
};

}  // namespace brpsim
