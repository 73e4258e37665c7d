#include "agents/portfolio/price_probe.hpp"

#include "agents/learning/learner_table.hpp"
#include "agents/portfolio/brp_group.hpp"
#include "markets/balancing/true_cost.hpp"
#include "markets/settlement/costs.hpp"

namespace brpsim {

void PriceProbe::choose_shifts() {
  const double weight = std::max(1 / ++rounds_, 0.002);
  // A market without noise has no spread, so a share of the imbalance itself is added, which fades.
  const double fading = 0.5 / std::sqrt(rounds_);
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    const double change_mw = zone_.imbalance.mean_mw[lane] - mean_mw_[lane];
    deviation_mw_[lane] += weight * (std::abs(change_mw) - deviation_mw_[lane]);
    mean_mw_[lane] += weight * change_mw;
    result_.shift_mw[lane] = deviation_mw_[lane] / 4 + fading * (std::abs(mean_mw_[lane]) + 1);
  }
}

void PriceProbe::count_crowd(float weight) {
  std::vector<float> free(zone_.lanes);
  std::vector<float> with_signal(zone_.lanes);
  for (const BrpGroup* group : zone_.all<BrpGroup>()) {
    const DecisionSettings& decision = zone_.decision(group->settings().name).settings();
    if (!decision.learns()) continue;
    // Under most rules, the options are no limits.
    const bool has_limits =
        learner_type(decision.learner).observation == LearnerType::Observation::whole && !decision.options.empty();
    const double lowest = has_limits ? std::ranges::min(decision.options) : -1;
    const double highest = has_limits ? std::ranges::max(decision.options) : 1;
    const float has_signal = group->settings().information.value_or(InformationSettings()).system > 0 ? 1 : 0;
    const Cells cells = group->cells();
    const ByCell<const double> positions = group->positions();
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      const auto is_free = static_cast<float>(positions[cell] > lowest && positions[cell] < highest);
      free[cells.lane(cell)] += is_free;
      with_signal[cells.lane(cell)] += is_free * has_signal;
    }
  }
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    result_.crowd.set(lane, (1 - weight) * result_.crowd[lane] + weight * free[lane]);
    result_.signal_crowd.set(lane, (1 - weight) * result_.signal_crowd[lane] + weight * with_signal[lane]);
  }
}

const PriceProbe::Result& PriceProbe::result() {
  if (std::exchange(probed_round_, zone_.round) == zone_.round) return result_;
  // The crowd changes slowly, so it is counted only now and then.
  if (constexpr double every = 32; std::fmod(rounds_, every) == 0)
    count_crowd(static_cast<float>(std::max(every / (rounds_ + every), 0.05)));
  choose_shifts();
  ImbalanceMarket& market = zone_.balancing;
  market.settle_shifted(result_.shift_mw, 1, result_.longer);
  market.settle_shifted(result_.shift_mw, -1, result_.shorter);
  const bool refunds = market.rulebook().refund != Rulebook::Refund::none;
  const auto outlay = [&](const Period& period) {
    return refunds ? balancing_cost(period) + unserved_energy(period, market.rules()).priced_cost : 0;
  };
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    double when_short = 0, when_long = 0, needed = 0;
    for (std::size_t p = 0; p < result_.longer.size(); ++p) {
      const SettledPeriod& longer = result_.longer[p];
      const SettledPeriod& shorter = result_.shorter[p];
      when_short += longer.tariffs.front().when_short[lane] - shorter.tariffs.front().when_short[lane];
      when_long += longer.tariffs.front().when_long[lane] - shorter.tariffs.front().when_long[lane];
      needed += outlay(longer.periods[lane]) - outlay(shorter.periods[lane]);
    }
    const double per_mw = 1 / (2 * result_.shift_mw[lane]);
    result_.when_short[lane] = when_short * per_mw;
    result_.when_long[lane] = when_long * per_mw;
    result_.outlay[lane] = needed * per_mw;
  }
  return result_;
}

// Release 0.1.0 had no probe.
void PriceProbe::exchange(const StateExchange& state) {
  const StateExchange own = state.within("price_probe").where_saved();
  own.value("rounds", rounds_);
  own.value("mean_mw", mean_mw_[state.lane()]);
  own.value("deviation_mw", deviation_mw_[state.lane()]);
  own.lanes("crowd", result_.crowd);
  own.lanes("signal_crowd", result_.signal_crowd);
}

}  // namespace brpsim
