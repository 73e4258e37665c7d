#include "agents/portfolio/external_party.hpp"

#include "markets/settlement/costs.hpp"

namespace brpsim {

ExternalParty::ExternalParty(Zone& zone, const ExternalSettings& settings)
    : zone_(zone),
      settings_(settings),
      mean_mw_(zone.batch, "external", settings.mean_mw),
      drawn_mw_(zone.batch, "external swings", 1, settings.swings_mw, zone.steps),
      energy_(zone.ledger.open({account::imbalance_energy, external_account, "imbalance at the day-ahead price"})) {
  if (settings.correlation != 0) first_zones_ = zone.first.all<ExternalParty>().front();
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
  const double drawn_mw = drawn_mw_.any() ? drawn_mw_.at(step)[lane] : 0;
  if (!settings_.recorded_swings_mw) return drawn_mw;
  const std::vector<double>& recorded = settings_.recorded_swings_mw->values;
  const auto round =
      static_cast<std::size_t>(settings_.mean_mw.recorded_round(zone_.round, zone_.batch.replications[lane]));
  return drawn_mw + recorded[round * zone_.steps % recorded.size() + step];
}

const ExternalParty::Outlook& ExternalParty::foresee() {
  outlook_.surprises.resize(zone_.lanes);
  return outlook_;
}

void ExternalParty::open_round() {
  mean_mw_.advance(zone_.round, zone_.clock);
  if (first_zones_ != nullptr)
    mean_mw_.correlate_with(first_zones_->mean_mw_, settings_.correlation, zone_.round, zone_.clock);
  if (outlook_.surprises.empty()) return;
  const Series& series = settings_.mean_mw;
  if (series.recorded) {
    // A record is measured against its own past, so that nothing later in the file shows in a signal.
    const double weight = 1 / ++recorded_rounds_;
    const double change_mw = series.expected(zone_.round, zone_.clock) - outlook_.mean_mw;
    outlook_.mean_mw += weight * change_mw;
    recorded_variance_ = (1 - weight) * (recorded_variance_ + weight * change_mw * change_mw);
    outlook_.sd_mw = std::sqrt(recorded_variance_);
  } else {
    outlook_.mean_mw = series.expected(zone_.round, zone_.clock);
    outlook_.sd_mw = series.process.sd;
  }
  const double per_sd = outlook_.sd_mw > 0 ? 1 / outlook_.sd_mw : 0;
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane)
    outlook_.surprises[lane] = static_cast<float>((mean_mw_[lane] - outlook_.mean_mw) * per_sd);
}

void ExternalParty::deliver() {
  if (drawn_mw_.any()) drawn_mw_.advance(zone_.round);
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
  for_each_lane(zone_.lanes, [this, hours = zone_.hours](std::size_t lane) {
    imbalance_mw_[lane] = mean_mw_[lane];
    energy_[lane] = zone_.day_ahead_price[lane] * mean_mw_[lane] * hours;
  });
}

void ExternalParty::exchange(const StateExchange& state) {
  mean_mw_.exchange(state.within("external"));
  drawn_mw_.exchange(state.within("external/swings"));
  if (outlook_.surprises.empty() || !settings_.mean_mw.recorded) return;
  state.value("external/rounds", recorded_rounds_);
  state.value("external/mean_mw", outlook_.mean_mw);
  state.value("external/variance", recorded_variance_);
}

}  // namespace brpsim
