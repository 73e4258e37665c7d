#include "agents/gaming/strategy.hpp"

#include <algorithm>

namespace brpsim {

Strategy::Strategy(const StrategySetup& setup, double size_mw)
    : zone_(setup.zone), keys_(setup.keys), surroundings_(setup.surroundings), size_mw_(size_mw) {
  zone_.real_time_parties.push_back(this);
  bidders_.decision().imbalance_mw = [this](std::size_t cell) { return path_.mean_mw(cell); };
}

double Strategy::choice(std::size_t cell) const {
  if (conduct != Conduct::as_chosen) return conduct == Conduct::gaming ? 1 : 0;
  return std::clamp(learned(cell), 0.0, 1.0);
}

void Strategy::close_gate() {
  bidders_.choose();
  path_.clear();
  plan();
}

void Strategy::react(std::size_t step) {
  act(step);
  path_.add_to(step, zone_.imbalance.reactions_mw[step]);
}

void Strategy::list_results(std::span<Earnings> earned, std::span<double> chosen) const {
  for (std::size_t cell = 0; cell < earned.size(); ++cell) {
    earned[cell] = earnings(cell);
    chosen[cell] = choice(cell);
  }
}

void Strategy::settle() {
  const bool is_trader = size_mw_ == 0;
  const ByCell<const double> costs = path_.settle(zone_.balancing, size_mw_, is_trader);
  const auto count = static_cast<double>(cells_.members);
  list_results(earnings_, choices_);
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    double profit = 0;
    double choices = 0;
    double all_charges = 0, for_bids = 0, outlay = 0, imbalance_mw = 0;
    double system_cost = system_cost_[lane];
    double provider_surplus = provider_surplus_[lane];
    const double day_ahead = zone_.day_ahead_price[lane];
    for (std::size_t cell = lane, end = cells_.size(); cell < end; cell += cells_.width) {
      const Earnings& earned = earnings_[cell];
      const double charges = costs[cell] + earned.penalty;
      const double mw = path_.mean_mw(cell);
      bidders_.earn(cell, earned.income - charges);
      profit += earned.income - charges;
      choices += choices_[cell];
      all_charges += charges;
      for_bids += earned.for_bids;
      outlay += earned.outlay;
      imbalance_mw += mw;
      // The operator counted its activated energy at the bid's price, and as any provider's.
      system_cost += earned.outlay - day_ahead * mw * zone_.hours - earned.at_bids;
      provider_surplus -= earned.for_bids - earned.at_bids;
    }
    charges_[lane] = all_charges;
    for_bids_[lane] = for_bids;
    outlay_[lane] = outlay;
    imbalance_mw_[lane] = imbalance_mw;
    system_cost_[lane] = system_cost;
    provider_surplus_[lane] = provider_surplus;
    energy_[lane] = day_ahead * imbalance_mw * zone_.hours;
    mean_profit_[lane] = profit / count;
    mean_choice_[lane] = choices / count;
    all_charges_[lane] += charges_[lane];
    all_profit_[lane] += profit;
    if (is_trader) all_trader_profit_[lane] += profit;
  }
}

void Strategy::learn() {
  bidders_.learn(capacity_mw() * zone_.hours,
                 [this](std::size_t cell, double other) { return profit_if(cell, other); });
}

Spec intensity_key(const std::string& meaning) {
  return spec::number("intensity", meaning + "; a `learner` chooses it instead").between(0, 1).or_default(1);
}

}  // namespace brpsim
