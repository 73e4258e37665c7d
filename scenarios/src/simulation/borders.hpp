#pragma once

#include "scenarios/src/simulation/system_operator.hpp"

namespace brpsim {

// What lies between several zones: the borders, and the metrics that are sums over all.
class Borders {
 public:
  Borders(const Model& model, const Batch& batch, std::deque<SystemOperator>& operators, LaneTable& readings);

  // Between delivery and settlement.
  void cooperate();
  void add_up_zones();
  void exchange(const StateExchange& state);

  Cooperation cooperation = Cooperation::apart;

 private:
  struct Sum {
    ByLane<double> total;
    std::vector<ByLane<const double>> terms;
  };

  std::deque<SystemOperator>& operators_;
  std::vector<SeriesSource> capacities_;
  std::vector<BorderCapacity> borders_;
  std::vector<ZoneStep> steps_;
  std::vector<Sum> sums_;
  Coupling coupling_;
};

}  // namespace brpsim
