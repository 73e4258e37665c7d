#include "agents/forward/forward_retailers.hpp"

#include <cmath>

namespace brpsim {

ForwardRetailers::ForwardRetailers(Zone& zone, const ForwardRetailerSettings& settings)
    : zone_(zone), settings_(settings), freeze_from_(zone.decision(name_).settings().freeze_from()) {
  Decision& decision = zone.decision(name_);
  decision.follow(positions_);
  decision.objective = [this](std::size_t cell) { return -zone_.hours * utilities_[cell]; };
}

void ForwardRetailers::add_schedules(std::size_t lane, bool warming_up, ForwardSchedule& market) {
  const double size_mw = brps_.settings().size_mw;
  for (std::size_t member = 0; member < cells_.members; ++member) {
    const Hedger& hedger = hedgers_[cells_.at(member, lane)];
    schedules_[member] = warming_up ? ForwardSchedule{size_mw, 0} : hedger.schedule(settings_.risk_aversion, size_mw);
    market.mw_at_zero += schedules_[member].mw_at_zero;
    market.mw_per_price += schedules_[member].mw_per_price;
  }
}

void ForwardRetailers::buy_at(std::size_t lane, double price) {
  const double size_mw = brps_.settings().size_mw;
  for (std::size_t member = 0; member < cells_.members; ++member)
    positions_[cells_.at(member, lane)] = schedules_[member].at(price) / size_mw - 1;
}

// Money is per hour here, as a Hedger's is.
void ForwardRetailers::report() {
  const double hours = zone_.hours;
  const double share = 1 / static_cast<double>(cells_.members);
  const bool learns = static_cast<double>(zone_.round) < freeze_from_;
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    const std::size_t lane = cells_.lane(cell);
    const double forward_price = zone_.day_ahead_price[lane];
    const double bought_mw = (1 + brps_.positions()[cell]) * brps_.settings().size_mw;
    const double imbalance_mw = brps_.imbalances_mw()[cell];
    const double demand_mw = bought_mw - imbalance_mw;
    const double refund = brps_.refund_of(cell) / hours;
    const double cost = brps_.costs()[cell] / hours;
    const double imbalance_price = std::abs(imbalance_mw) > volume_tolerance_mw
                                       ? forward_price - (cost + refund) / imbalance_mw
                                       : price_short_[lane];
    const double profit = (settings_.retail_price - forward_price) * demand_mw - cost;
    Hedger& hedger = hedgers_[cell];
    if (learns)
      hedger.observe(imbalance_price, (settings_.retail_price - imbalance_price) * demand_mw + refund,
                     settings_.recency);
    utilities_[cell] = hedger.utility_of(profit, settings_.risk_aversion, settings_.recency);
    purchases_[lane] += forward_price * bought_mw * hours;
    sales_[lane] += settings_.retail_price * demand_mw * hours;
    mean_forward_mw_[lane] += share * bought_mw;
    mean_profit_[lane] += share * hours * profit;
    mean_utility_[lane] += share * hours * utilities_[cell];
  }
}

void ForwardRetailers::exchange(const StateExchange& state) {
  for (std::size_t member = 0; member < cells_.members; ++member) {
    hedgers_[cells_.at(member, state.lane())].exchange(
        state.within("forward/retailers/" + std::to_string(settings_.first_member + member)));
  }
}

}  // namespace brpsim
