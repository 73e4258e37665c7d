#include "agents/forward/forward_generators.hpp"

#include <cmath>

#include "markets/balancing/providers.hpp"

namespace brpsim {

ForwardGenerators::Metrics::Metrics(Zone& zone, const std::string& name)
    : forward_mw(zone.metric("forward_mw:" + name)),
      profit(zone.metric("profit:" + name)),
      utility(zone.metric("utility:" + name)),
      sales(zone.ledger.open({forward_account, name, "forward energy"})),
      costs(zone.ledger.open({name, account::outside, "production"})) {}

ForwardGenerators::ForwardGenerators(Zone& zone, const ForwardGeneratorSettings& settings)
    : zone_(zone), settings_(settings) {
  if (settings.inflexible.count > 0) inflexible_.emplace(zone, "inflexible");
  zone.balancing_bidders.push_back(this);
  zone.has_supply_curve = true;
  decision_.follow(sold_by_one_mw_);
  decision_.cost = [this](std::size_t lane) { return -zone_.hours * lanes_[lane].profit_of_one; };
  decision_.objective = [this](std::size_t lane) {
    return -zone_.hours * lanes_[lane].hedger.utility_if(lanes_[lane].profit_of_one, settings_.flexible.risk_aversion);
  };
}

ForwardSchedule ForwardGenerators::schedule(std::size_t lane, bool warming_up) {
  const ForwardGeneratorSettings::Kind& flexible = settings_.flexible;
  const double at_cost_mw =
      settings_.expected_demand_mw / (flexible.count / flexible.cost_slope + inflexible_slope()) / flexible.cost_slope;
  Lane& now = lanes_[lane];
  now.of_one = warming_up ? ForwardSchedule{0, 1 / flexible.cost_slope}
                          : now.hedger.schedule(flexible.risk_aversion, -at_cost_mw);
  return {.mw_at_zero = flexible.count * now.of_one.mw_at_zero,
          .mw_per_price = flexible.count * now.of_one.mw_per_price + inflexible_slope()};
}

void ForwardGenerators::sell_at(std::size_t lane, double price) {
  Lane& now = lanes_[lane];
  sold_by_one_mw_[lane] = -now.of_one.at(price);
  now.line = {.generators = settings_.flexible.count,
              .cost_slope = settings_.flexible.cost_slope,
              .scheduled_mw = settings_.flexible.count * sold_by_one_mw_[lane]};
  now.inflexible_mw = inflexible_slope() * price;
}

// Before delivery the line is cut ever more widely, from a thousandth of the demand to all of it. Afterwards it is cut
// where each step's need falls. Either way it is also cut at the other bids' prices, so that they keep their turn.
void ForwardGenerators::offer_balancing(std::size_t lane, Bids& bids) {
  Lane& now = lanes_[lane];
  now.other_bids.assign(bids);
  cuts_mw_.clear();
  for (const Direction direction : {Direction::up, Direction::down}) {
    for (const MeritOrder::Step& step : now.other_bids.side(direction).steps())
      cuts_mw_.push_back(now.line.mw_before(direction, step.price));
  }
  for (int cut = 0; cut < 18 && !zone_.need_is_known; ++cut)
    cuts_mw_.push_back(settings_.expected_demand_mw / std::pow(1.5, cut));
  for (std::size_t step = 0; step < zone_.steps && zone_.need_is_known; ++step) {
    const double mw = zone_.imbalance.left_to_ladder(step, lane);
    const Direction direction = mw < 0 ? Direction::up : Direction::down;
    cuts_mw_.push_back(now.line.part_of(std::abs(mw), direction, now.other_bids.side(direction)));
  }
  now.line.cut(cuts_mw_, bids);
}

ForwardGenerators::RealTime ForwardGenerators::real_time(std::size_t lane) const {
  const Lane& now = lanes_[lane];
  RealTime sums;
  for (const SettledPeriod& settled : zone_.balancing.settled()) {
    const Period& period = settled.periods[lane];
    for (std::size_t step = 0; step < period.steps(); ++step) {
      const double need_mw = -period.left_to_ladder_in(step);
      const Direction direction = need_mw > 0 ? Direction::up : Direction::down;
      const Activation others =
          own_part(period.ladder->side(direction), now.other_bids.side(direction), direction, std::abs(need_mw));
      const double extra_mw = need_mw - outward(direction) * others.mw;
      const double output_mw = now.line.scheduled_mw + extra_mw;
      const double price = now.line.marginal_cost(output_mw);
      const double paid = providers_price(period, direction);
      sums.price += price;
      // With a linear marginal cost, half of what the output is worth at the margin is cost, and half is profit.
      sums.cost += price * output_mw / 2;
      sums.payment += paid * extra_mw;
      if (std::abs(paid - price) > now.line.marginal_cost(4 * SupplyLine::sliver_mw))
        sums.rent += (paid - price) * extra_mw;
    }
  }
  const auto steps =
      static_cast<double>(zone_.balancing.settled().size() * zone_.balancing.settled().front().periods[lane].steps());
  return {sums.price / steps, sums.cost / steps, sums.payment / steps, sums.rent / steps};
}

void ForwardGenerators::settle() {
  const ForwardGeneratorSettings::Kind& flexible = settings_.flexible;
  const double hours = zone_.hours;
  for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
    Lane& now = lanes_[lane];
    const RealTime real = real_time(lane);
    const double forward_price = zone_.day_ahead_price[lane];
    const double premium = premium_[lane] = forward_price - real.price;
    const double sold_mw = now.line.scheduled_mw;
    const double inflexible_cost = forward_price * now.inflexible_mw / 2;
    const double unhedged = real.cost + real.rent;
    const double profit = unhedged + premium * sold_mw;
    now.profit_of_one = unhedged / flexible.count + premium * decision_.choices()[lane];
    if (static_cast<double>(zone_.round) < freeze_from_)
      now.hedger.observe(real.price, unhedged / flexible.count, settings_.recency);

    over_contracting_mw_[lane] = sold_mw + now.inflexible_mw - settings_.expected_demand_mw;
    production_cost_[lane] += hours * (real.cost + inflexible_cost);
    for_bids_[lane] = hours * real.payment;
    if (settings_.beside_providers) standing_payment_[lane] -= for_bids_[lane];
    flexible_.forward_mw[lane] = sold_mw;
    flexible_.sales[lane] = hours * forward_price * sold_mw;
    flexible_.costs[lane] = hours * real.cost;
    flexible_.profit[lane] = hours * profit;
    flexible_.utility[lane] = hours * flexible.count *
                              now.hedger.utility_of(profit / flexible.count, flexible.risk_aversion, settings_.recency);
    if (!inflexible_) continue;
    inflexible_->forward_mw[lane] = now.inflexible_mw;
    inflexible_->sales[lane] = hours * forward_price * now.inflexible_mw;
    inflexible_->costs[lane] = inflexible_->profit[lane] = inflexible_->utility[lane] = hours * inflexible_cost;
  }
}

void ForwardGenerators::exchange(const StateExchange& state) {
  lanes_[state.lane()].hedger.exchange(state.within("forward/flexible"));
}

}  // namespace brpsim
