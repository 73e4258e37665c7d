#include "agents/gaming/strategy.hpp"

#include <algorithm>

namespace brpsim {

Strategy::Strategy(const StrategySetup& setup, double size_mw)
    : settings_(setup.settings),
      arena_(setup.arena),
      cells_{settings_.parties.count, setup.batch.width()},
      path_(cells_, arena_.market.steps()),
      size_mw_(size_mw),
      charges_(cells_.size()),
      profits_(cells_.size()) {
  const std::size_t learners = settings_.keys["by_hour"].flag() ? 24 : 1;
  learners_.reserve(learners);
  while (learners_.size() < learners) learners_.emplace_back(setup.batch, settings_.parties);
}

double Strategy::choice(std::size_t cell) const {
  using enum StrategySettings::Conduct;
  if (settings_.conduct != as_chosen) return settings_.conduct == gaming ? 1 : 0;
  return std::clamp(learned(cell), 0.0, 1.0);
}

void Strategy::close_gate(const Situation& situation) {
  if (learners_.size() > 1) hour_ = static_cast<std::size_t>(arena_.clock.hour_of_day(situation.round));
  learners_[hour_].choose(situation);
  path_.clear();
  plan();
}

void Strategy::settle() {
  const double* costs = path_.settle(arena_.market, size_mw_, is_trader());
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    const Earnings earned = earnings(cell);
    charges_[cell] = costs[cell] + earned.penalty;
    profits_[cell] = earned.income - charges_[cell];
    learners_[hour_].earn(cell, profits_[cell]);
  }
}

void Strategy::learn() {
  learners_[hour_].learn(arena_.round.round, capacity_mw() * arena_.hours(),
                         [this](std::size_t cell, double other) { return profit_if(cell, other); });
}

Strategy::Totals Strategy::totals(std::size_t lane) const {
  Totals sums;
  for (std::size_t member = 0; member < cells_.members; ++member) {
    const std::size_t cell = cells_.at(member, lane);
    sums.profit += profits_[cell];
    sums.charges += charges_[cell];
    sums.imbalance_mw += path_.mean_mw(cell);
    sums.choice += choice(cell);
  }
  return sums;
}

void Strategy::exchange(const StateExchange& state) {
  for (std::size_t hour = 0; hour < learners_.size(); ++hour)
    learners_[hour].exchange(state.within("learner/" + std::to_string(hour)));
}

Spec intensity_key(const std::string& meaning) {
  return spec::number("intensity", meaning + "; a `learner` chooses it instead").between(0, 1).or_default(1);
}

}  // namespace brpsim
