#include "scenarios/simulation/zone.hpp"

#include <cmath>

#include "engine/simd/arrays.hpp"
#include "markets/settlement/ledger.hpp"

namespace brpsim {

Zone::Zone(const Model& model, const Batch& batch)
    : model_(model),
      width_(batch.width()),
      day_ahead_(batch, "day_ahead", model.day_ahead),
      external_(batch, "external", model.external_imbalance),
      market_(width_, in_hours(model.period), model.design),
      common_shocks_(model.common_shocks.size(), LaneValues<float>(width_)),
      system_mw_(width_),
      group_total_(width_),
      published_imbalance_mw_(width_),
      published_spread_(width_) {
  change_balancing(model.balancing);
  for (const std::string& name : model.common_shocks) {
    common_streams_.emplace_back(batch, "common/" + name, 1, Distribution::normal());
  }
  for (const GroupSettings& group : model.groups) groups_.emplace_back(batch, group, common_shocks_, market_);
}

void Zone::close_gate(std::int64_t round) {
  day_ahead_.advance(round, model_.clock);
  const Situation situation{round, model_.clock, day_ahead_.values(), published_imbalance_mw_.data(),
                            published_spread_.data()};
  for (BrpGroup& group : groups_) group.choose(situation);
}

void Zone::deliver(std::int64_t round) {
  for (std::size_t k = 0; k < common_streams_.size(); ++k) {
    const float* draws = common_streams_[k].draws(round);
    for (std::size_t lane = 0; lane < width_; ++lane) common_shocks_[k].set(lane, draws[lane]);
  }
  external_.advance(round, model_.clock);
  for (std::size_t lane = 0; lane < width_; ++lane) system_mw_[lane] = external_[lane];
  for (BrpGroup& group : groups_) {
    group.deliver(round);
    sum_members(group.imbalances_mw(), group.cells(), group_total_.data());
    accumulate(system_mw_.data(), group_total_.data(), width_);
  }
  market_.use_ladder(balancing_->ladders->at(round), balancing_->rules);
  market_.clear(day_ahead_.values(), system_mw_.data());
}

void Zone::settle(Readings& readings) {
  market_.set_prices();
  for (BrpGroup& group : groups_) group.settle();
  read_groups(readings);
  read_market(readings);
}

void Zone::learn(std::int64_t round) {
  for (BrpGroup& group : groups_) group.learn(round);
  market_.close();
  for (std::size_t lane = 0; lane < width_; ++lane) {
    const Prices& prices = market_.prices(lane);
    published_imbalance_mw_[lane] = system_mw_[lane];
    published_spread_[lane] = (prices.price_short + prices.price_long) / 2 - day_ahead_[lane];
  }
}

void Zone::read_groups(Readings& readings) {
  double* brp_cost = readings[MarketRow::brp_cost];
  std::fill_n(brp_cost, width_, 0);
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    const BrpGroup& group = groups_[g];
    double* position = readings.of_group(g, GroupRow::position);
    double* cost = readings.of_group(g, GroupRow::cost);
    double* cost_per_mwh = readings.of_group(g, GroupRow::cost_per_mwh);
    sum_members(group.positions(), group.cells(), position);
    sum_members(group.costs(), group.cells(), cost);
    const double per_member = 1 / static_cast<double>(group.settings().count);
    const double per_mwh = 1 / (group.settings().size_mw * market_.tariff().hours);
    for (std::size_t lane = 0; lane < width_; ++lane) {
      brp_cost[lane] += cost[lane];
      position[lane] *= per_member;
      cost[lane] *= per_member;
      cost_per_mwh[lane] = cost[lane] * per_mwh;
    }
  }
}

void Zone::read_market(Readings& readings) {
  using enum MarketRow;
  for (std::size_t lane = 0; lane < width_; ++lane) {
    const Period& period = market_.period(lane);
    const auto read = [&](MarketRow row) -> double& { return readings[row][lane]; };
    read(system_imbalance_mw) = period.system_imbalance_mw;
    read(abs_system_imbalance_mw) = std::abs(period.system_imbalance_mw);
    read(short_share) = static_cast<double>(period.is_short());
    read(price_short) = market_.prices(lane).price_short;
    read(price_long) = market_.prices(lane).price_long;
    read(unserved_mw) = period.unserved_mw;
    read(unserved_share) = static_cast<double>(period.unserved_mw > 0);
    read(external_imbalance_mw) = external_[lane];
    read(external_cost) = imbalance_cost(period, market_.prices(lane), external_[lane]);
    read(day_ahead_price) = period.day_ahead_price;
    read(marginal_price) = period.marginal_price;
    read(average_price) = period.average_price;
    read(provider_payment) = period.provider_payment;
    read(balancing_cost) = brpsim::balancing_cost(period);
    read(tso_balance) = brpsim::tso_balance(period, read(brp_cost) + read(external_cost));
  }
}

void Zone::exchange(const StateExchange& state) {
  day_ahead_.exchange(state.within("day_ahead"));
  external_.exchange(state.within("external"));
  market_.exchange(state);
  state.value("published_imbalance_mw", published_imbalance_mw_[state.lane()]);
  state.value("published_spread", published_spread_[state.lane()]);
  for (BrpGroup& group : groups_) group.exchange(state.within("brps/" + group.settings().name));
}

}  // namespace brpsim
