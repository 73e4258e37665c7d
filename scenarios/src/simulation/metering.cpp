#include "scenarios/src/simulation/metering.hpp"

#include "markets/balancing/providers.hpp"
#include "markets/balancing/true_cost.hpp"
#include "markets/settlement/costs.hpp"

namespace brpsim {

// The account of interchange comes to 0 over all zones together.
Meter::Trade::Trade(Zone& zone)
    : netted_mw(zone.metric("netted_mw")),
      shared_mw(zone.metric("shared_mw")),
      import_mw(zone.metric("import_mw")),
      payment(zone.metric("interchange_payment")),
      premium(zone.metric("interchange_premium")),
      paid(zone.ledger.open(
          {account::system_operator, "clearing/interchange", "netting and sharing", Payment::Invoice::interchange})) {}

Meter::Meter(Zone& zone, bool has_neighbours)
    : unserved_value(zone.lanes), priced_unserved_value(zone.lanes), zone_(zone) {
  for (std::size_t period = 0; period < zone.most_periods; ++period) {
    const auto open = [&](const char* to, const char* purpose) {
      return zone.ledger.open({account::system_operator, to, purpose, Payment::Invoice::settlement_period, period});
    };
    periods_.push_back({.for_imbalances = open(account::imbalance_energy, "imbalance at the day-ahead price"),
                        .for_activation = open(account::balancing_energy, "activated energy")});
  }
  if (has_neighbours) trade_.emplace(zone);
}

// A round's first settlement period sets each reading, and the later ones add to it.
template <bool First>
void Meter::read_period(std::size_t index) {
  const ImbalanceMarket& market = zone_.balancing;
  const SettledPeriod& settled = market.settled()[index];
  const PeriodPayments payments = periods_[index];
  const double weight = 1 / static_cast<double>(market.settled().size());
  const Remuneration remuneration = market.rules().remuneration;
  const bool two_accounts = market.rulebook().consumption != nullptr;
  const bool has_band = market.rulebook().band.prices != nullptr;
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    const auto add = [lane](ByLane<double> metric, double value) {
      metric[lane] = First ? value : metric[lane] + value;
    };
    const Period& period = settled.periods[lane];
    const Prices prices = settled.prices[SettledPeriod::production][lane];
    const auto breaks_under = [&](SettledPeriod::Schedule schedule) {
      return breaks_article_55(period, settled.prices[schedule][lane], remuneration);
    };
    const bool breaks = breaks_under(SettledPeriod::production) ||
                        (two_accounts && breaks_under(SettledPeriod::consumption)) ||
                        (has_band && breaks_under(SettledPeriod::tolerated));
    payments.for_imbalances[lane] = period.day_ahead_price * period.system_imbalance_mw * period.hours;
    payments.for_activation[lane] = period.provider_payment;
    add(balancing_cost_, balancing_cost(period));
    const ActivatedEnergy activated = activated_energy(period);
    system_cost_[lane] += activated.cost;
    provider_surplus_[lane] += period.provider_payment - activated.net_mwh * period.day_ahead_price - activated.cost;
    add(provider_payment_, period.provider_payment);
    add(price_short_, weight * prices.price_short);
    add(price_long_, weight * prices.price_long);
    add(marginal_price_, weight * period.marginal_price);
    add(average_price_, weight * period.average_price);
    add(unserved_mw_, weight * period.unserved_mw);
    add(up_mw_, weight * period.up().mw);
    add(down_mw_, weight * period.down().mw);
    add(state_2_share_, weight * static_cast<double>(period.regulation_state == 2));
    add(breach_share_, weight * static_cast<double>(breaks));
  }
}

void Meter::read(std::span<const Ladder> standing) {
  const std::vector<SettledPeriod>& settled = zone_.balancing.settled();
  read_period<true>(0);
  for (std::size_t index = 1; index < periods_.size(); ++index) {
    if (index < settled.size()) {
      read_period<false>(index);
    } else {
      std::ranges::fill(periods_[index].for_imbalances, 0);
      std::ranges::fill(periods_[index].for_activation, 0);
    }
  }
  const double share_of_standing = standing.empty() ? 1 : 0;
  for_each_lane(zone_.lanes, [&](std::size_t lane) {
    const double mw = zone_.imbalance.mean_mw[lane];
    const double day_ahead_price = zone_.day_ahead_price[lane];
    imbalance_mw_[lane] = mw;
    abs_imbalance_mw_[lane] = std::abs(mw);
    short_share_[lane] = mw < -volume_tolerance_mw ? 1.0 : 0.0;
    unserved_share_[lane] = unserved_mw_[lane] > 0 ? 1.0 : 0.0;
    day_ahead_price_[lane] = day_ahead_price;
    unserved_cost_[lane] = unserved_value[lane] = priced_unserved_value[lane] = 0;
    refund_[lane] = 0;
    to_standing_bids_[lane] = share_of_standing * provider_payment_[lane];
  });
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    if (unserved_mw_[lane] > 0) read_unserved(lane);
  }
  for (std::size_t index = 0; index < settled.size() && !standing.empty(); ++index) {
    for (const Period& period : settled[index].periods)
      to_standing_bids_[period.lane] +=
          payment_for(standing[period.lane % standing.size()], period, zone_.balancing.rules().remuneration);
  }
  if (trade_) read_trade(*trade_);
}

void Meter::read_unserved(std::size_t lane) {
  for (const SettledPeriod& settled : zone_.balancing.settled()) {
    const UnservedEnergy unserved = unserved_energy(settled.periods[lane], zone_.balancing.rules());
    const double priced = unserved.net_mwh * zone_.day_ahead_price[lane] + unserved.priced_cost;
    unserved_cost_[lane] += unserved.priced_cost + unserved.unpriced_cost;
    priced_unserved_value[lane] += priced;
    unserved_value[lane] += priced + unserved.unpriced_cost;
  }
  system_cost_[lane] += unserved_cost_[lane];
}

void Meter::read_trade(const Trade& trade) {
  const auto steps = static_cast<double>(zone_.steps);
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    double netted_mw = 0;
    double shared_mw = 0;
    double netted_import_mw = 0;
    double import_mw = 0;
    double payment_per_hour = 0;
    for (const Interchange& step : std::span(zone_.imbalance.interchange).subspan(lane * zone_.steps, zone_.steps)) {
      netted_mw += std::abs(step.netted_mw) / steps;
      shared_mw += std::abs(step.shared_mw) / steps;
      netted_import_mw += step.netted_mw / steps;
      import_mw += (step.netted_mw + step.shared_mw) / steps;
      payment_per_hour += step.payment_per_hour / steps;
    }
    trade.netted_mw[lane] = netted_mw;
    trade.shared_mw[lane] = shared_mw;
    trade.import_mw[lane] = import_mw;
    trade.payment[lane] = trade.paid[lane] = payment_per_hour * zone_.hours;
    trade.premium[lane] = trade.payment[lane] - import_mw * zone_.hours * day_ahead_price_[lane];
    // Shared energy is already among what the zone used.
    balancing_cost_[lane] += trade.payment[lane] - netted_import_mw * zone_.hours * day_ahead_price_[lane];
  }
}

}  // namespace brpsim
