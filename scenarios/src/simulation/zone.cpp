#include "scenarios/src/simulation/zone.hpp"

#include <algorithm>

#include "engine/simd/arrays.hpp"
#include "markets/settlement/ledger.hpp"
#include "scenarios/src/simulation/security.hpp"

namespace brpsim {

Zone::Zone(const Model& model, const Batch& batch, const Batch& price_batch)
    : model_(model),
      width_(batch.width()),
      day_ahead_(price_batch, "day_ahead", model.day_ahead),
      intraday_(batch, "intraday", model.intraday),
      external_(batch, model),
      market_(width_, in_hours(model.period), model.steps, model.design),
      balancing_(&model.balancing),
      common_shocks_(model.common_shocks.size(), LaneValues<float>(width_)),
      floored_price_(width_),
      intraday_price_(width_),
      system_mw_(width_),
      group_total_(width_),
      imbalance_mwh_(width_),
      refund_rates_(width_),
      published_imbalance_mw_(width_),
      published_spread_(width_) {
  for (const std::string& name : model.common_shocks)
    common_streams_.emplace_back(batch, "common/" + name, 1, Distribution::normal());
  for (const GroupSettings& group : model.groups) groups_.emplace_back(batch, group, common_shocks_, market_);
  if (model.wholesale) wholesale_.emplace(model, batch);
  day_ahead_price_ = wholesale_ && model.wholesale->has_auction ? wholesale_->day_ahead_prices() : day_ahead_.values();
  if (model.forward) day_ahead_price_ = forward_.emplace(model, batch, groups_).prices();
  const auto swings = [](const BrpGroup& group) { return group.swings().any(); };
  if (!model.strategies.empty()) {
    gaming_.emplace(model, batch, market_);
    path_mw_.resize(model.steps * width_);
  }
  if (model.is_coupled) interchange_.resize(model.steps * width_);
  if (model.security) security_row_ = row_of(model, security_quantities().front().name);
  // The security readings count steps, so they need them even where nothing moves.
  if (model.is_coupled || (model.security && model.steps > 1) || external_.swings() ||
      std::ranges::any_of(groups_, swings))
    swings_mw_.resize(model.steps * width_);
}

Situation Zone::situation(std::int64_t round) const {
  return {round, model_.clock, day_ahead_price_, published_imbalance_mw_.data(), published_spread_.data()};
}

RoundFacts Zone::facts(std::int64_t round) const {
  return {round,
          day_ahead_price_,
          intraday_price_.data(),
          system_mw_.data(),
          swings_mw_.empty() ? nullptr : swings_mw_.data(),
          interchange_.empty() ? nullptr : interchange_.data()};
}

double Zone::imbalance_in(std::size_t step, std::size_t lane) const {
  return system_mw_[lane] + (swings_mw_.empty() ? 0 : swings_mw_[step * width_ + lane]);
}

ZoneStep Zone::step_of(std::size_t lane, std::size_t step) const {
  const BalancingRules& rules = balancing_->rules;
  return {imbalance_in(step, lane), day_ahead_price_[lane],
          gaming_ ? &gaming_->deliverable_ladder(lane) : &market_.ladder_of(lane),
          rules.relative_to_day_ahead ? day_ahead_price_[lane] : 0, rules.remuneration};
}

void Zone::trade_day_ahead(std::int64_t round) { wholesale_->trade(situation(round)); }

void Zone::close_gate(std::int64_t round) {
  day_ahead_.advance(round, model_.clock);
  if (day_ahead_price_ == floored_price_.data()) day_ahead_price_ = day_ahead_.values();
  const double* unfloored_price = day_ahead_price_;
  if (!market_.rulebook().negative_prices) {
    for (std::size_t lane = 0; lane < width_; ++lane) floored_price_[lane] = std::max(unfloored_price[lane], 0.0);
    day_ahead_price_ = floored_price_.data();
  }
  const Situation now = situation(round);
  for (std::size_t g = 0; g < groups_.size(); ++g)
    groups_[g].choose(now, forward_ ? forward_->positions_of(g) : nullptr);
  // A forward market's ladder follows from the imbalance, so it has to wait for it.
  if (!forward_) open_market(round);
  if (gaming_) gaming_->close_gate(now, facts(round), unfloored_price);
}

void Zone::open_market(std::int64_t round) {
  intraday_.advance(round, model_.clock);
  for (std::size_t lane = 0; lane < width_; ++lane)
    intraday_price_[lane] = intraday_[lane] + (model_.intraday_is_offset ? day_ahead_price_[lane] : 0);
  market_.use_ladders(ladders(round), balancing_->rules);
}

void Zone::start_delivery(std::int64_t round) {
  for (std::size_t k = 0; k < common_streams_.size(); ++k) {
    const float* draws = common_streams_[k].draws(round);
    for (std::size_t lane = 0; lane < width_; ++lane) common_shocks_[k].set(lane, draws[lane]);
  }
  external_.advance(round);
  for (std::size_t lane = 0; lane < width_; ++lane) system_mw_[lane] = external_.mean_mw(lane);
  for (BrpGroup& group : groups_) {
    group.deliver(round);
    accumulate(system_mw_.data(), group.total_imbalance_mw(), width_);
  }
}

void Zone::deliver(std::int64_t round, std::size_t step) {
  if (step == 0) start_delivery(round);
  if (!swings_mw_.empty()) add_swings(step);
  if (!gaming_) return;
  for (std::size_t lane = 0; lane < width_; ++lane) path_mw_[lane] = imbalance_in(step, lane);
  gaming_->deliver(step, path_mw_.data());
  if (step + 1 == model_.steps) add_to_system(gaming_->added_mw());
}

void Zone::add_to_system(const double* path_mw) {
  for (std::size_t lane = 0; lane < width_; ++lane) {
    double mean_mw = 0;
    for (std::size_t step = 0; step < model_.steps; ++step) mean_mw += path_mw[step * width_ + lane];
    mean_mw /= static_cast<double>(model_.steps);
    system_mw_[lane] += mean_mw;
    for (std::size_t i = lane; i < swings_mw_.size(); i += width_) swings_mw_[i] += path_mw[i] - mean_mw;
  }
}

void Zone::answer_activation() {
  for (std::size_t step = 0; step < model_.steps; ++step) {
    for (std::size_t lane = 0; lane < width_; ++lane) {
      const Interchange others = interchange_.empty() ? Interchange() : interchange_[lane * model_.steps + step];
      path_mw_[step * width_ + lane] = imbalance_in(step, lane) + others.netted_mw + others.shared_mw;
    }
  }
  gaming_->answer_activation(path_mw_.data());
  add_to_system(gaming_->added_mw());
}

void Zone::add_swings(std::size_t step) {
  double* swings = &swings_mw_[step * width_];
  for (std::size_t lane = 0; lane < width_; ++lane) swings[lane] = external_.swing_mw(step, lane);
  for (const BrpGroup& group : groups_) {
    if (!group.swings().any()) continue;
    sum_members(group.swings().at(step), group.cells(), group_total_.data());
    accumulate(swings, group_total_.data(), width_);
  }
}

std::span<const Ladder> Zone::ladders(std::int64_t round) {
  if (forward_) return forward_->ladders(system_mw_);
  const Ladder& standing = balancing_->ladders->at(round);
  return wholesale_ ? wholesale_->ladders(standing, balancing_->rules, day_ahead_price_) : std::span(&standing, 1);
}

void Zone::settle(std::int64_t round, Readings& readings) {
  if (forward_) open_market(round);
  if (gaming_) answer_activation();
  market_.clear(facts(round));
  for (BrpGroup& group : groups_) group.settle();
  read_market(market_, external_, system_mw_, readings);
  read_groups(groups_, readings);
  if (wholesale_)
    wholesale_->settle(market_, balancing_->rules.remuneration, readings, Readings::after_groups(groups_.size()));
  if (forward_) forward_->settle(system_mw_, readings);
  if (gaming_) gaming_->settle(readings);
  if (model_.security) read_security(market_, *model_.security, readings, security_row_);
  if (model_.is_coupled) read_interchange(market_, readings, security_row_ + security_quantities().size());
  if (market_.rulebook().refund != Rulebook::Refund::none) refund(readings);
  accumulate(readings[MarketRow::tso_balance], readings[MarketRow::brp_cost], width_);
  for (std::size_t lane = 0; lane < width_; ++lane) {
    published_imbalance_mw_[lane] = system_mw_[lane];
    published_spread_[lane] =
        (readings[MarketRow::price_short][lane] + readings[MarketRow::price_long][lane]) / 2 - day_ahead_price_[lane];
  }
}

void Zone::refund(Readings& readings) {
  double size_mw = 0;
  std::ranges::fill(imbalance_mwh_, 0);
  for (BrpGroup& group : groups_) {
    size_mw += group.settings().size_mw * static_cast<double>(group.settings().count);
    if (market_.rulebook().refund == Rulebook::Refund::by_size) continue;
    sum_members(group.absolute_mwh(), group.cells(), group_total_.data());
    accumulate(imbalance_mwh_.data(), group_total_.data(), width_);
  }
  for (std::size_t lane = 0; lane < width_; ++lane) {
    const double balance = readings[MarketRow::refund][lane] =
        readings[MarketRow::tso_balance][lane] + readings[MarketRow::brp_cost][lane];
    // With no imbalance to go by, it goes by size.
    const bool by_imbalance = imbalance_mwh_[lane] > volume_tolerance_mw;
    refund_rates_[lane] =
        by_imbalance ? RefundRate{0, balance / imbalance_mwh_[lane]} : RefundRate{balance / size_mw, 0};
  }
  for (BrpGroup& group : groups_) group.refund(refund_rates_);
  read_groups(groups_, readings);
}

void Zone::learn(std::int64_t round) {
  for (BrpGroup& group : groups_) group.learn(round);
  if (wholesale_) wholesale_->learn(round);
  if (gaming_) gaming_->learn();
  market_.close();
}

void Zone::exchange(const StateExchange& state) {
  day_ahead_.exchange(state.within("day_ahead"));
  intraday_.exchange(state.within("intraday"));
  external_.exchange(state.within("external"));
  market_.exchange(state);
  if (forward_) forward_->exchange(state.within("forward"));
  if (wholesale_) wholesale_->exchange(state.within("wholesale"));
  // The audit adds strategies to a market that ran without them.
  if (gaming_) gaming_->exchange(state.within("gaming").where_saved());
  state.value("published_imbalance_mw", published_imbalance_mw_[state.lane()]);
  state.value("published_spread", published_spread_[state.lane()]);
  for (BrpGroup& group : groups_) group.exchange(state.within("brps/" + group.settings().name));
}

}  // namespace brpsim
