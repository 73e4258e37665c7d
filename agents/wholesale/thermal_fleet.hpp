#pragma once

#include "engine/state/state.hpp"
#include "markets/wholesale/commitment.hpp"

namespace brpsim {

// A generator that must be started before it sells.
struct CommittedUnit {
  std::size_t party = 0;  // its place among the offers
  ThermalUnit limits;
};

// The committed units of one lane. They are switched on and off by a plan that is made ahead, on the expected load.
class ThermalFleet {
 public:
  explicit ThermalFleet(const std::vector<CommittedUnit>& units, std::size_t horizon);

  // `expected` holds each coming period's load. The plan takes today's offers to stand throughout.
  void plan(const Network& network, const AuctionRules& rules, double hours, const std::vector<Order>& offers,
            std::vector<PeriodOrders> expected);
  // Cuts each unit's offer to what it can reach, and appends what it must produce, at any price.
  void restrict_offers(std::size_t period, double price_floor, std::vector<Order>& offers) const;
  // Adds that part to the unit's sale. Returns its costs of starting and of being on.
  double run(std::size_t unit, std::size_t period, double hours, Clearing& clearing);

  void exchange(const StateExchange& state);

 private:
  const std::vector<CommittedUnit>* units_;
  std::vector<double> planned_on_;  // [period][unit]
  std::vector<double> on_;
  std::vector<double> periods_unchanged_;
  std::vector<double> output_mw_;
};

}  // namespace brpsim
