#include "agents/portfolio/external_party.hpp"

#include "markets/settlement/costs.hpp"

namespace brpsim {

ExternalParty::ExternalParty(Zone& zone, const ExternalSettings& settings)
    : zone_(zone),
      settings_(settings),
      mean_mw_(zone.batch, "external", settings.mean_mw),
      drawn_mw_(zone.batch, "external swings", 1, settings.swings_mw, zone.steps),
      energy_(zone.ledger.open({account::imbalance_energy, external_account, "imbalance at the day-ahead price"})) {
  if (drawn_mw_.any() || settings.recorded_swings_mw) zone.imbalance.follow_steps();
  for (std::size_t period = 0; period < zone.most_periods; ++period) {
    charges_.push_back(zone.ledger.open({.from = external_account,
                                         .to = account::system_operator,
                                         .purpose = "imbalance cost",
                                         .invoice = Payment::Invoice::settlement_period,
                                         .period = period}));
  }
}

double ExternalParty::swing_mw(std::size_t step, std::size_t lane) const {
  return (drawn_mw_.any() ? drawn_mw_.at(step)[lane] : 0) + (recorded_mw_.empty() ? 0 : recorded_mw_[step]);
}

void ExternalParty::deliver() {
  mean_mw_.advance(zone_.round, zone_.clock);
  if (drawn_mw_.any()) drawn_mw_.advance(zone_.round);
  if (const auto& recorded = settings_.recorded_swings_mw) {
    const std::size_t first = static_cast<std::size_t>(zone_.round) * zone_.steps % recorded->values.size();
    recorded_mw_ = std::span(recorded->values).subspan(first, zone_.steps);
  }
  // It is the first party to deliver, so it starts the system's sums.
  SystemImbalance& system = zone_.imbalance;
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) system.mean_mw[lane] = mean_mw_[lane];
  for (std::size_t step = 0; step < zone_.steps && !system.swings_mw.empty(); ++step) {
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane) system.swings_mw[step][lane] = swing_mw(step, lane);
  }
}

void ExternalParty::settle() {
  const std::vector<SettledPeriod>& periods = zone_.balancing.settled();
  const std::size_t count = periods.size();
  const std::size_t steps = count == 1 ? 0 : zone_.steps / count;  // over a whole round, the swings cancel
  for (std::size_t p = 0; p < count; ++p) {
    const SettledPeriod& settled = periods[p];
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
      double mw = mean_mw_[lane];
      for (std::size_t s = 0; s < steps; ++s) mw += swing_mw(p * steps + s, lane) / static_cast<double>(steps);
      const double cost = imbalance_cost(settled.periods[lane], settled.prices[SettledPeriod::production][lane], mw);
      charges_[p][lane] = cost;
      cost_[lane] = p == 0 ? cost : cost_[lane] + cost;
    }
  }
  for (std::size_t p = count; p < charges_.size(); ++p) std::ranges::fill(charges_[p], 0);
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    imbalance_mw_[lane] = mean_mw_[lane];
    energy_[lane] = zone_.day_ahead_price[lane] * mean_mw_[lane] * zone_.hours;
  }
}

void ExternalParty::exchange(const StateExchange& state) {
  mean_mw_.exchange(state.within("external"));
  drawn_mw_.exchange(state.within("external/swings"));
}

}  // namespace brpsim
