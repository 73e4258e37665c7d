#include "scenarios/src/simulation/forward_market.hpp"

#include <cmath>

namespace brpsim {

std::vector<Quantity> forward_quantities(const Model& model) {
  if (!model.forward) return {};
  std::vector<Quantity> all = {{"forward_premium", "money/MWh", "The forward price less the real-time price", true},
                               {"over_contracting_mw", "MW", "Bought forward, less the expected demand"},
                               {"production_cost", "money", "The generators' own costs", true}};
  const auto add_party = [&](const std::string& name, const std::string& who) {
    all.push_back({"forward_mw:" + name, "MW", "Forward position of " + who, true});
    all.push_back({"profit:" + name, "money", "Profit of " + who, true});
    all.push_back({"utility:" + name, "money", "Profit less the cost of its variance, of " + who});
  };
  for (const ForwardModel::Buyers& buyers : model.forward->retailers)
    add_party(model.groups[buyers.group].name, "one retailer");
  add_party("flexible", "all flexible generators");
  if (model.forward->inflexible.count > 0) add_party("inflexible", "all inflexible generators");
  return all;
}

ForwardMarket::ForwardMarket(const Model& model, const Batch& batch, const std::vector<BrpGroup>& groups)
    : settings_(model.forward.value()),
      groups_(groups),
      hours_(in_hours(model.period)),
      lanes_(batch.width()),
      prices_(batch.width()),
      positions_(groups.size()),
      ladders_(batch.width()) {
  for (const ForwardModel::Buyers& buyers : settings_.retailers) {
    const BrpGroup& group = groups[buyers.group];
    positions_[buyers.group] = group.cells().array<double>();
    expected_mw_ += group.settings().size_mw * static_cast<double>(group.settings().count);
    for (Lane& lane : lanes_) lane.retailers.resize(lane.retailers.size() + group.settings().count);
  }
}

void ForwardMarket::trade(std::int64_t round) {
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) clear(lane, round < settings_.warm_up);
}

void ForwardMarket::clear(std::size_t lane, bool warming_up) {
  Lane& now = lanes_[lane];
  const ForwardModel::Generators& flexible = settings_.flexible;
  const double inflexible_slope = settings_.inflexible.count / settings_.inflexible.cost_slope;
  const double flexible_slope = flexible.count / flexible.cost_slope;
  const double flexible_habit_mw = expected_mw_ / (flexible_slope + inflexible_slope) / flexible.cost_slope;
  const ForwardSchedule generator = warming_up ? ForwardSchedule{0, 1 / flexible.cost_slope}
                                               : now.generator.schedule(flexible.risk_aversion, -flexible_habit_mw);
  ForwardSchedule market{flexible.count * generator.mw_at_zero,
                         flexible.count * generator.mw_per_price + inflexible_slope};
  schedules_.clear();
  for (const ForwardModel::Buyers& buyers : settings_.retailers) {
    const GroupSettings& group = groups_[buyers.group].settings();
    for (std::size_t member = 0; member < group.count; ++member) {
      schedules_.push_back(warming_up ? ForwardSchedule{group.size_mw, 0}
                                      : now.retailers[schedules_.size()].schedule(buyers.risk_aversion, group.size_mw));
      market.mw_at_zero += schedules_.back().mw_at_zero;
      market.mw_per_price += schedules_.back().mw_per_price;
    }
  }
  const double price = prices_[lane] = market.mw_at_zero / market.mw_per_price;
  now.flexible_mw = -flexible.count * generator.at(price);
  now.inflexible_mw = inflexible_slope * price;
  std::size_t party = 0;
  for (const ForwardModel::Buyers& buyers : settings_.retailers) {
    const BrpGroup& group = groups_[buyers.group];
    for (std::size_t member = 0; member < group.settings().count; ++member) {
      positions_[buyers.group][group.cells().at(member, lane)] =
          schedules_[party++].at(price) / group.settings().size_mw - 1;
    }
  }
}

// The supply curve is a line, cut into steps that are priced at their middles. A sliver at each end of the activated
// part makes the first and the marginal price exact.
std::span<const Ladder> ForwardMarket::ladders(std::span<const double> system_mw) {
  constexpr int steps = 4;
  constexpr double sliver_mw = 1e-5;
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
    const double reach_mw = std::max(std::abs(system_mw[lane]), 3 * sliver_mw);
    const double sold_mw = lanes_[lane].flexible_mw;
    bids_.up.clear();
    bids_.down.clear();
    double from_mw = 0;
    const auto add_step = [&](double mw) {
      bids_.up.push_back({mw, marginal_cost(sold_mw + from_mw + mw / 2)});
      bids_.down.push_back({mw, marginal_cost(sold_mw - from_mw - mw / 2)});
      from_mw += mw;
    };
    add_step(sliver_mw);
    for (int step = 0; step < steps; ++step) add_step((reach_mw - 2 * sliver_mw) / steps);
    add_step(2 * sliver_mw);
    add_step(reach_mw);
    ladders_[lane] = Ladder(bids_);
  }
  return ladders_;
}

std::array<double, 3> ForwardMarket::settle_retailers(const ForwardModel::Buyers& buyers, std::size_t lane,
                                                      Hedger* hedgers, double price_short) {
  const BrpGroup& group = groups_[buyers.group];
  const double share = 1 / static_cast<double>(group.settings().count);
  std::array<double, 3> mean{};
  for (std::size_t member = 0; member < group.settings().count; ++member) {
    const std::size_t cell = group.cells().at(member, lane);
    const double bought_mw = (1 + group.positions()[cell]) * group.settings().size_mw;
    const double imbalance_mw = group.imbalances_mw()[cell];
    const double demand_mw = bought_mw - imbalance_mw;
    const double cost = group.costs()[cell] / hours_;
    const double imbalance_price =
        std::abs(imbalance_mw) > volume_tolerance_mw ? prices_[lane] - cost / imbalance_mw : price_short;
    const double profit = (settings_.retail_price - prices_[lane]) * demand_mw - cost;
    if (!settings_.frozen)
      hedgers[member].observe(imbalance_price, (settings_.retail_price - imbalance_price) * demand_mw,
                              settings_.recency);
    mean[0] += share * bought_mw;
    mean[1] += share * hours_ * profit;
    mean[2] += share * hours_ * hedgers[member].utility_of(profit, buyers.risk_aversion, settings_.recency);
  }
  return mean;
}

void ForwardMarket::settle(std::span<const double> system_mw, Readings& readings) {
  const ForwardModel::Generators& flexible = settings_.flexible;
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
    Lane& now = lanes_[lane];
    std::size_t row = Readings::after_groups(groups_.size());
    const auto put = [&](const std::array<double, 3>& values) {
      for (const double value : values) readings[row++][lane] = value;
    };
    const double output_mw = now.flexible_mw - system_mw[lane];
    const double real_time_price = marginal_cost(output_mw);
    // With a linear marginal cost, half of what the output is worth at the margin is cost, and half is profit.
    const double flexible_cost = real_time_price * output_mw / 2;
    const double inflexible_cost = prices_[lane] * now.inflexible_mw / 2;
    put({prices_[lane] - real_time_price, now.flexible_mw + now.inflexible_mw - expected_mw_,
         hours_ * (flexible_cost + inflexible_cost)});

    Hedger* hedgers = now.retailers.data();
    for (const ForwardModel::Buyers& buyers : settings_.retailers) {
      put(settle_retailers(buyers, lane, hedgers, readings[MarketRow::price_short][lane]));
      hedgers += groups_[buyers.group].settings().count;
    }
    if (!settings_.frozen) now.generator.observe(real_time_price, flexible_cost / flexible.count, settings_.recency);
    const double profit = flexible_cost + (prices_[lane] - real_time_price) * now.flexible_mw;
    put({now.flexible_mw, hours_ * profit,
         hours_ * flexible.count *
             now.generator.utility_of(profit / flexible.count, flexible.risk_aversion, settings_.recency)});
    if (settings_.inflexible.count > 0) put({now.inflexible_mw, hours_ * inflexible_cost, hours_ * inflexible_cost});
  }
}

void ForwardMarket::exchange(const StateExchange& state) {
  Lane& now = lanes_[state.lane()];
  now.generator.exchange(state.within("flexible"));
  for (std::size_t party = 0; party < now.retailers.size(); ++party)
    now.retailers[party].exchange(state.within("retailers/" + std::to_string(party)));
}

}  // namespace brpsim
