#include "agents/wholesale/thermal_fleet.hpp"

#include <algorithm>

namespace brpsim {

ThermalFleet::ThermalFleet(const std::vector<CommittedUnit>& units, std::size_t horizon)
    : units_(&units), planned_on_(horizon * units.size()), on_(units.size()), output_mw_(units.size()) {
  for (const CommittedUnit& unit : units) periods_unchanged_.push_back(static_cast<double>(unit.limits.min_down));
}

void ThermalFleet::plan(const Network& network, const AuctionRules& rules, double hours,
                        const std::vector<Order>& offers, std::vector<PeriodOrders> expected) {
  constexpr double most_seconds = 600;
  std::vector<Order> others = offers;
  std::vector<ThermalUnit> units;
  for (const CommittedUnit& committed : *units_) {
    const std::size_t u = units.size();
    ThermalUnit& unit = units.emplace_back(committed.limits);
    unit.max_mw.assign(expected.size(), offers[committed.party].mw);
    unit.price = offers[committed.party].price;
    unit.initial_mw = on_[u] > 0 ? std::max({output_mw_[u], unit.min_mw, 1e-6}) : 0;
    unit.initial_periods = static_cast<std::size_t>(periods_unchanged_[u]);
    others[committed.party].mw = 0;
  }
  for (PeriodOrders& period : expected) period.offers = others;
  const Commitment commitment = commit_units(network, units, expected, rules, hours, most_seconds);
  for (std::size_t i = 0; i < planned_on_.size(); ++i)
    planned_on_[i] = commitment.units[i % units.size()].on[i / units.size()];
}

void ThermalFleet::restrict_offers(std::size_t period, double price_floor, std::vector<Order>& offers) const {
  for (std::size_t u = 0; u < on_.size(); ++u) {
    const ThermalUnit& unit = (*units_)[u].limits;
    Order& offer = offers[(*units_)[u].party];
    const double ramp_mw = unit.ramp_mw.value_or(offer.mw);
    const bool on = planned_on_[period * on_.size() + u] > 0;
    const double least_mw = on ? std::max(unit.min_mw, output_mw_[u] - ramp_mw) : 0;
    offer.mw = on ? std::max(std::min(offer.mw, output_mw_[u] + ramp_mw) - least_mw, 0.0) : 0;
    offers.push_back({least_mw, price_floor, unit.node});
  }
}

double ThermalFleet::run(std::size_t unit, std::size_t period, double hours, Clearing& clearing) {
  const CommittedUnit& committed = (*units_)[unit];
  const double on = planned_on_[period * on_.size() + unit];
  const double cost = on * hours * committed.limits.no_load_cost + (on > on_[unit] ? committed.limits.startup_cost : 0);
  output_mw_[unit] = clearing.sold_mw[committed.party] += clearing.sold_mw[clearing.sold_mw.size() - on_.size() + unit];
  periods_unchanged_[unit] = on == on_[unit] ? periods_unchanged_[unit] + 1 : 1;
  on_[unit] = on;
  return cost;
}

void ThermalFleet::exchange(const StateExchange& state) {
  if (on_.empty()) return;
  state.array("planned_on", planned_on_);
  state.array("on", on_);
  state.array("periods_unchanged", periods_unchanged_);
  state.array("output_mw", output_mw_);
}

}  // namespace brpsim
