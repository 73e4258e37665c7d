#include "agents/wholesale/redispatch.hpp"

#include <cmath>

namespace brpsim {

std::string injection_signal(const std::string& node) { return "injection_mw:" + node; }

std::string unrelieved_metric(const Network& network, const Line& line) {
  return "unrelieved_mw:" + network.nodes[line.from] + " to " + network.nodes[line.to];
}

std::size_t scarcest_line(const Network& network, const Clearing& clearing) {
  const auto scarcity = [&](std::size_t l) {
    const Line& line = network.lines[l];
    return std::pair(std::abs(clearing.flows_mw[l]) > line.limit_mw - 1e-6,
                     std::abs(clearing.prices[line.to] - clearing.prices[line.from]));
  };
  std::size_t worst = 0;
  for (std::size_t l = 1; l < network.lines.size(); ++l) worst = scarcity(l) > scarcity(worst) ? l : worst;
  return worst;
}

Redispatch::Redispatch(Zone& zone, const GridSettings& grid)
    : Market(Stage::redispatch), zone_(zone), grid_(grid), injected_mw_(grid.network.nodes.size()) {
  suppliers_.expect_network_payments();
  for (std::size_t member = 0; member < suppliers_.size(); ++member) {
    const SupplierSettings& group = suppliers_.plant(member, 0).settings;
    if (group.is_generator && !group.is_committed) movable_.push_back(member);
  }
  for (const std::string& node : grid.network.nodes) {
    injections_mw_.push_back(zone.signals.revise(injection_signal(node), stage));
    node_prices_.push_back(zone.metric("redispatch_price:" + node));
  }
  for (const Line& line : grid.network.lines)
    unrelieved_mw_.push_back(zone.total(unrelieved_metric(grid.network, line)));
}

void Redispatch::clear() {
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    for (std::size_t node = 0; node < injected_mw_.size(); ++node) {
      injected_mw_[node] = injections_mw_[node][lane];
      node_prices_[node][lane] = zone_.day_ahead_price[lane];
    }
    if (is_overloaded()) {
      list_orders(lane);
      clear_network(grid_.network, offers_, bids_, {.price_cap = Spec::largest, .price_floor = -Spec::largest},
                    clearing_);
      settle(lane);
    } else {
      for (const std::size_t member : movable_) suppliers_.redispatch(member, lane, 0, 0, NAN);
    }
    system_cost_[lane] += cost_[lane] += cost_beyond_merit_order(lane);
    surplus_[lane] = payment_[lane] - cost_[lane];
  }
}

bool Redispatch::is_overloaded() const {
  for (std::size_t line = 0; line < grid_.network.lines.size(); ++line) {
    if (std::abs(grid_.factors.flow_mw(line, injected_mw_)) > grid_.network.lines[line].limit_mw + 1e-6) return true;
  }
  return false;
}

// Each generator offers its schedule and the rest of its capacity. Then come each node's fixed infeed and its load.
void Redispatch::list_orders(std::size_t lane) {
  constexpr double inertia = 2e-5;  // so that like plants do not swap for nothing
  offers_.clear();
  bids_.clear();
  std::vector<double> fixed_mw = injected_mw_;
  for (const std::size_t member : movable_) {
    const auto& [group, output_mw, most_mw] = suppliers_.plant(member, lane);
    offers_.push_back({output_mw, group.cost[0] - group.redispatch_markup - inertia, group.node});
    offers_.push_back({std::max(most_mw - output_mw, 0.0), group.cost[0] + group.redispatch_markup, group.node});
    fixed_mw[group.node] -= output_mw;
  }
  for (std::size_t node = 0; node < fixed_mw.size(); ++node) {
    offers_.push_back({std::max(fixed_mw[node], 0.0), grid_.rules.price_floor, node});
    bids_.push_back({std::max(-fixed_mw[node], 0.0), grid_.rules.price_cap, node});
  }
}

void Redispatch::settle(std::size_t lane) {
  std::size_t offer = 0;
  for (const std::size_t member : movable_) {
    const auto& [group, output_mw, most_mw] = suppliers_.plant(member, lane);
    const double mw = clearing_.sold_mw[offer] + clearing_.sold_mw[offer + 1] - output_mw;
    offer += 2;
    const double at_node = clearing_.prices[group.node];
    const double price =
        group.earns_price_at_node ? at_node : group.cost[0] + std::copysign(group.redispatch_markup, mw);
    const double payment = mw * zone_.hours * price;
    suppliers_.redispatch(member, lane, mw, payment, at_node);
    injections_mw_[group.node][lane] += mw;
    volume_mw_[lane] += std::abs(mw) / 2;
    payment_[lane] += payment;
  }
  for (std::size_t node = 0; node < bids_.size(); ++node, ++offer) {
    const double shed_mw = bids_[node].mw - clearing_.bought_mw[node];
    const double curtailed_mw = offers_[offer].mw - clearing_.sold_mw[offer];
    const double loss = (shed_mw * grid_.rules.price_cap - curtailed_mw * grid_.rules.price_floor) * zone_.hours;
    injections_mw_[node][lane] += shed_mw - curtailed_mw;
    node_prices_[node][lane] = clearing_.prices[node];
    volume_mw_[lane] += (shed_mw + curtailed_mw) / 2;
    shed_mw_[lane] += shed_mw + curtailed_mw;
    if (shed_mw + curtailed_mw > 1e-6)
      unrelieved_mw_[scarcest_line(grid_.network, clearing_)][lane] += shed_mw + curtailed_mw;
    compensation_[lane] += loss;
    payment_[lane] += loss;
    cost_[lane] += loss;
  }
}

// The measure is the cheapest way to meet the day-ahead schedules' total without lines. Against the schedules
// themselves, a generator that distorts them would seem to save society money when it is turned down again.
double Redispatch::cost_beyond_merit_order(std::size_t lane) const {
  std::vector<Bid> capacity;
  double cost = 0;
  double scheduled_mw = 0;
  for (const std::size_t member : movable_) {
    const auto& [group, output_mw, most_mw] = suppliers_.plant(member, lane);
    capacity.push_back({most_mw, group.cost[0]});
    cost += output_mw * group.cost[0];
    scheduled_mw += suppliers_.day_ahead_sale_mw(member, lane);
  }
  return (cost - MeritOrder(capacity, Direction::up).activate(scheduled_mw).bid_value) * zone_.hours;
}

}  // namespace brpsim
