#include "scenarios/src/simulation/metering.hpp"

#include "markets/settlement/ledger.hpp"

namespace brpsim {
namespace {

// A round's first settlement period sets each reading, and the later ones add to it.
template <bool First>
void read_period(const ImbalanceMarket& market, std::size_t index, const ExternalParty& external, Readings& readings) {
  using enum MarketRow;
  const SettledPeriod& settled = market.settled()[index];
  const std::size_t periods = market.settled().size();
  const std::size_t steps = market.steps() / periods;
  const double weight = 1 / static_cast<double>(periods);
  const bool two_accounts = market.rulebook().consumption != nullptr;
  const bool has_band = market.rulebook().band.prices != nullptr;
  const std::size_t width = settled.periods.size();
  double* const rows = readings[0];
  for (std::size_t lane = 0; lane < width; ++lane) {
    const auto add = [&](MarketRow row, double value) {
      double& reading = rows[static_cast<std::size_t>(row) * width + lane];
      reading = First ? value : reading + value;
    };
    const Period& period = settled.periods[lane];
    const Prices prices = settled.prices[SettledPeriod::production][lane];
    double external_mw = external.mean_mw(lane);
    for (std::size_t s = 0; s < steps && periods > 1; ++s)
      external_mw += external.swing_mw(index * steps + s, lane) / static_cast<double>(steps);
    const double external_loss = imbalance_cost(period, prices, external_mw);
    const bool breaks = breaks_article_55(period, prices) ||
                        (two_accounts && breaks_article_55(period, settled.prices[SettledPeriod::consumption][lane])) ||
                        (has_band && breaks_article_55(period, settled.prices[SettledPeriod::tolerated][lane]));
    add(balancing_cost, brpsim::balancing_cost(period));
    add(provider_payment, period.provider_payment);
    add(external_cost, external_loss);
    add(tso_balance, external_loss + tso_balance_before_costs(period));
    add(price_short, weight * prices.price_short);
    add(price_long, weight * prices.price_long);
    add(marginal_price, weight * period.marginal_price);
    add(average_price, weight * period.average_price);
    add(unserved_mw, weight * period.unserved_mw);
    add(up_mw, weight * period.up().mw);
    add(down_mw, weight * period.down().mw);
    add(state_2_share, weight * static_cast<double>(period.regulation_state == 2));
    add(art55_breach_share, weight * static_cast<double>(breaks));
  }
}

}  // namespace

void read_market(const ImbalanceMarket& market, const ExternalParty& external, std::span<const double> system_mw,
                 Readings& readings) {
  using enum MarketRow;
  read_period<true>(market, 0, external, readings);
  for (std::size_t index = 1; index < market.settled().size(); ++index)
    read_period<false>(market, index, external, readings);
  for (std::size_t lane = 0; lane < system_mw.size(); ++lane) {
    readings[system_imbalance_mw][lane] = system_mw[lane];
    readings[abs_system_imbalance_mw][lane] = std::abs(system_mw[lane]);
    readings[short_share][lane] = static_cast<double>(system_mw[lane] < -volume_tolerance_mw);
    readings[unserved_share][lane] = static_cast<double>(readings[unserved_mw][lane] > 0);
    readings[external_imbalance_mw][lane] = external.mean_mw(lane);
    readings[day_ahead_price][lane] = market.settled().front().periods[lane].day_ahead_price;
    readings[refund][lane] = 0;
  }
}

void read_groups(const std::vector<BrpGroup>& groups, Readings& readings) {
  const std::size_t width = groups.front().cells().width;
  double* const brp_cost = readings[MarketRow::brp_cost];
  double* rows = readings.of_group(0, GroupRow::position);
  const auto reading = [&](GroupRow row, std::size_t lane) -> double& {
    return rows[static_cast<std::size_t>(row) * width + lane];
  };
  for (const BrpGroup& group : groups) {
    const double* const total_position = group.total_position();
    const double* const total_cost = group.total_cost();
    const double per_member = 1 / static_cast<double>(group.settings().count);
    const double per_mwh = group.per_portfolio_mwh();
    const bool is_first = &group == groups.data();
    for (std::size_t lane = 0; lane < width; ++lane) {
      const double cost = total_cost[lane];
      brp_cost[lane] = (is_first ? 0 : brp_cost[lane]) + cost;
      reading(GroupRow::position, lane) = total_position[lane] * per_member;
      reading(GroupRow::cost, lane) = cost * per_member;
      reading(GroupRow::cost_per_mwh, lane) = cost * per_member * per_mwh;
    }
    rows += static_cast<std::size_t>(GroupRow::count) * width;
  }
}

}  // namespace brpsim
