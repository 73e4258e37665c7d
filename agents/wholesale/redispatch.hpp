#pragma once

#include "agents/wholesale/suppliers.hpp"
#include "markets/wholesale/shift_factors.hpp"

namespace brpsim {

struct GridSettings {
  Network network;
  std::size_t balancing_node = 0;
  AuctionRules rules;
  ShiftFactors factors{network, balancing_node};
};

// What each node feeds in, net, under the day-ahead schedules. The auction publishes it, and redispatch revises it.
std::string injection_signal(const std::string& node);
// The metric of what was shed or curtailed because of a line.
std::string unrelieved_metric(const Network& network, const Line& line);
// Of the lines at their limit, the one with the widest gap between its ends' prices.
std::size_t scarcest_line(const Network& network, const Clearing& clearing);

// After a day-ahead auction that ignored the lines, the operator moves generators until none is overloaded, as cheaply
// as their bids allow. As a last resort it sheds load at the price cap, or curtails fixed infeed at the floor.
class Redispatch final : public Market {
 public:
  Redispatch(Zone& zone, const GridSettings& grid);

  void clear() override;

 private:
  [[nodiscard]] bool is_overloaded() const;
  void list_orders(std::size_t lane);
  void settle(std::size_t lane);
  [[nodiscard]] double cost_beyond_merit_order(std::size_t lane) const;

  Zone& zone_;
  const GridSettings& grid_;
  Suppliers& suppliers_ = *zone_.all<Suppliers>().front();
  std::vector<std::size_t> movable_;  // among the suppliers
  std::vector<ByLane<double>> injections_mw_, node_prices_, unrelieved_mw_;
  std::vector<double> injected_mw_;  // by node, in the lane at hand
  std::vector<Order> offers_, bids_;
  Clearing clearing_;
  ByLane<double> compensation_ = zone_.running_payment({account::network, account::outside, "shed and curtailed"});
  ByLane<double> volume_mw_ = zone_.total("redispatch_mw");
  ByLane<double> shed_mw_ = zone_.total("redispatch_shed_mw");
  ByLane<double> payment_ = zone_.total("redispatch_payment");
  ByLane<double> cost_ = zone_.total("redispatch_cost");
  ByLane<double> surplus_ = zone_.metric("redispatch_surplus");
  ByLane<double> system_cost_ = zone_.total("system_cost");
};

}  // namespace brpsim
