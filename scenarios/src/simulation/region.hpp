#pragma once

#include <deque>

#include "markets/balancing/coupling.hpp"
#include "scenarios/src/simulation/zone.hpp"

namespace brpsim {

// Empty if the model has one zone. Each further zone's quantities, and then sums over all.
std::vector<Quantity> region_quantities(const Model& model);

// The zones beside the first, and the borders between all of them.
class Region {
 public:
  Region(const Model& model, const Batch& batch, Zone& first);

  [[nodiscard]] std::deque<Zone>& further_zones() { return further_; }
  // Between delivery and settlement.
  void cooperate(std::int64_t round);
  // After the first zone has settled into `readings`.
  void settle(std::int64_t round, Readings& readings);

  void exchange(const StateExchange& state);

 private:
  const Model& model_;
  std::size_t width_;
  std::size_t first_row_;
  std::deque<Zone> further_;
  std::vector<Zone*> zones_;
  std::vector<Readings> readings_;
  std::vector<SeriesSource> capacities_;
  Coupling coupling_;
  std::vector<ZoneStep> steps_;
  std::vector<BorderCapacity> borders_;
};

}  // namespace brpsim
