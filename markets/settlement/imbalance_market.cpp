#include "markets/settlement/imbalance_market.hpp"

#include <cmath>

#include "markets/settlement/break_even.hpp"
#include "markets/settlement/costs.hpp"
#include "markets/settlement/design_table.hpp"

namespace brpsim {
namespace {

constexpr std::size_t periods_at_a_time = 64;

SettledPeriod empty_period(std::size_t lanes, double hours) {
  SettledPeriod settled;
  settled.periods.resize(lanes);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    settled.periods[lane].lane = lane;
    settled.periods[lane].hours = hours;
  }
  for (std::vector<Prices>& prices : settled.prices) prices.resize(lanes);
  settled.tariffs.assign(SettledPeriod::schedules, Tariff(lanes, hours));
  return settled;
}

}  // namespace

ImbalanceMarket::ImbalanceMarket(std::size_t lanes, double round_hours, std::size_t steps, const Value& design)
    : lanes_(lanes),
      round_hours_(round_hours),
      steps_(steps),
      rulebook_(nullptr),
      round_tariff_(lanes, round_hours),
      swings_mw_(lanes * steps),
      previous_mw_(lanes),
      other_(empty_period(periods_at_a_time, 0)) {
  use_design(design);
}

void ImbalanceMarket::use_design(const Value& design) {
  rulebook_ = make_rulebook(design, lanes_);
  const double hours = rulebook_.settlement_hours > 0 ? rulebook_.settlement_hours : round_hours_;
  settled_.assign(std::llround(round_hours_ / hours), empty_period(lanes_, hours));
}

Design* ImbalanceMarket::design_of(std::size_t schedule) const {
  Design* const designs[] = {rulebook_.prices.get(), rulebook_.consumption.get(), rulebook_.band.prices.get()};
  return designs[schedule];
}

void ImbalanceMarket::describe_period(const RoundFacts& facts, std::size_t index) {
  const std::size_t steps = steps_ / settled_.size();
  for (Period& period : settled_[index].periods) {
    const std::size_t lane = period.lane;
    period.round = facts.round;
    period.day_ahead_price = facts.day_ahead_price[lane];
    period.intraday_price = facts.intraday_price[lane];
    period.previous_imbalance_mw = previous_mw_[lane];
    period.system_imbalance_mw = facts.system_imbalance_mw[lane];
    if (facts.swings_mw != nullptr) {
      const std::span<double> swings = std::span(swings_mw_).subspan(lane * steps_ + index * steps, steps);
      double sum = 0;
      for (std::size_t s = 0; s < steps; ++s) sum += swings[s] = facts.swings_mw[(index * steps + s) * lanes_ + lane];
      const double mean = settled_.size() == 1 ? 0 : sum / static_cast<double>(steps);
      for (double& swing : swings) swing -= mean;
      period.system_imbalance_mw += mean;
      period.swings_mw = swings;
      if (facts.interchange != nullptr) period.interchange = {facts.interchange + lane * steps_ + index * steps, steps};
    }
    previous_mw_[lane] = period.system_imbalance_mw;
  }
  clear_periods(ladders_, rules_, settled_[index].periods);
}

void ImbalanceMarket::set_prices(SettledPeriod& settled) {
  for (std::size_t schedule = 0; schedule < SettledPeriod::schedules; ++schedule) {
    Design* design = design_of(schedule);
    if (design == nullptr) continue;
    design->price(settled.periods, settled.prices[schedule]);
    Tariff& tariff = settled.tariffs[schedule];
    for (const Period& period : settled.periods) {
      const Prices& prices = settled.prices[schedule][period.lane];
      tariff.when_short.set(period.lane, (period.day_ahead_price - prices.price_short) * period.hours);
      tariff.when_long.set(period.lane, (period.day_ahead_price - prices.price_long) * period.hours);
    }
  }
}

void ImbalanceMarket::clear(const RoundFacts& facts) {
  for (std::size_t index = 0; index < settled_.size(); ++index) {
    describe_period(facts, index);
    set_prices(settled_[index]);
  }
  if (settled_.size() == 1) return;
  for (std::size_t lane = 0; lane < lanes_; ++lane) {
    double when_short = 0;
    double when_long = 0;
    for (const SettledPeriod& settled : settled_) {
      when_short += settled.tariffs.front().when_short[lane];
      when_long += settled.tariffs.front().when_long[lane];
    }
    round_tariff_.when_short.set(lane, when_short);
    round_tariff_.when_long.set(lane, when_long);
  }
}

void ImbalanceMarket::close() {
  for (std::size_t schedule = 0; schedule < SettledPeriod::schedules; ++schedule) {
    if (Design* design = design_of(schedule)) {
      for (const SettledPeriod& settled : settled_) design->remember(settled.periods);
    }
  }
}

void ImbalanceMarket::shift_period(std::size_t index, std::size_t lane, double mw, Period& shifted) const {
  static_cast<PeriodFacts&>(shifted) = settled_[index].periods[lane];
  shifted.system_imbalance_mw += mw;
  shifted.intraday_price += intraday_impact * mw;
  if (index > 0) shifted.previous_imbalance_mw += mw;
}

void ImbalanceMarket::settle_shifted(std::span<const double> shifts_mw, double sign,
                                     std::vector<SettledPeriod>& shifted) {
  if (shifted.size() != settled_.size()) shifted = settled_;
  for (std::size_t index = 0; index < settled_.size(); ++index) {
    for (std::size_t lane = 0; lane < lanes_; ++lane)
      shift_period(index, lane, sign * shifts_mw[lane], shifted[index].periods[lane]);
    clear_periods(ladders_, rules_, shifted[index].periods);
    set_prices(shifted[index]);
  }
}

void ImbalanceMarket::cost_if(Cells cells, const PartyImbalances& party, const double* shifts_mw, double* costs) {
  const ToleranceBand& band = rulebook_.band;
  std::fill_n(costs, cells.size(), 0);
  for (std::size_t first = 0; first < cells.size(); first += periods_at_a_time) {
    const std::span<Period> periods =
        std::span(other_.periods).first(std::min(periods_at_a_time, cells.size() - first));
    for (const PartyImbalances::Part& part : party.parts) {
      if (part.account == Account::production) {  // each period's first part
        for (std::size_t i = 0; i < periods.size(); ++i)
          shift_period(part.period, cells.lane(first + i), shifts_mw[first + i], periods[i]);
        clear_periods(ladders_, rules_, periods);
        if (band.prices) band.prices->price(periods, other_.prices[SettledPeriod::tolerated]);
      }
      design_of(static_cast<std::size_t>(part.account))->price(periods, other_.prices[0]);
      for (std::size_t i = 0, cell = first; i < periods.size(); ++i, ++cell) {
        double mw = part.mw[cell] + part.position_share * shifts_mw[cell];
        if (band.prices) {
          const double within = tolerated_mw(mw, band.mw + band.share * part.size_mw, band.cliff);
          costs[cell] += imbalance_cost(periods[i], other_.prices[SettledPeriod::tolerated][i], within);
          mw -= within;
        }
        costs[cell] += imbalance_cost(periods[i], other_.prices[0][i], mw);
      }
    }
  }
  add_fines(party, shifts_mw, cells.size(), costs);
}

void ImbalanceMarket::add_fines(const PartyImbalances& party, const double* shifts_mw, std::size_t count,
                                double* costs) const {
  if (!party.is_trader || rulebook_.trader_fine.per_mwh == 0) return;
  const double hours = round_hours_ / static_cast<double>(settled_.size());
  for (const PartyImbalances::Part& part : party.parts) {
    for (std::size_t cell = 0; cell < count; ++cell) {
      const double shift_mw = shifts_mw != nullptr ? part.position_share * shifts_mw[cell] : 0;
      costs[cell] += rulebook_.trader_fine.per_hour(part.mw[cell] + shift_mw) * hours;
    }
  }
}

double ImbalanceMarket::traders_cost(std::size_t lane, double mw) const {
  const ToleranceBand& band = rulebook_.band;
  const double within_mw = band.prices ? tolerated_mw(mw, band.mw, band.cliff) : 0;
  double cost = rulebook_.trader_fine.per_hour(mw) * round_hours_;
  for (const SettledPeriod& settled : settled_) {
    const Period& period = settled.periods[lane];
    cost += imbalance_cost(period, settled.prices[SettledPeriod::tolerated][lane], within_mw) +
            imbalance_cost(period, settled.prices[static_cast<std::size_t>(traders_account())][lane], mw - within_mw);
  }
  return cost;
}

PeriodFacts ImbalanceMarket::facts_before_delivery(const RoundFacts& facts, std::size_t lane) const {
  PeriodFacts known = settled_.front().periods[lane];
  known.round = facts.round;
  known.day_ahead_price = facts.day_ahead_price[lane];
  known.intraday_price = facts.intraday_price[lane];
  known.previous_imbalance_mw = previous_mw_[lane];
  return known;
}

Prices ImbalanceMarket::indicative_prices(const RoundFacts& facts, std::size_t lane, double system_mw) {
  return prices_at(*rulebook_.prices, ladder_of(lane), rules_, facts_before_delivery(facts, lane), system_mw);
}

Prices ImbalanceMarket::traders_break_even(const RoundFacts& facts, std::size_t lane) {
  return break_even_prices(*design_of(static_cast<std::size_t>(traders_account())), ladder_of(lane), rules_,
                           facts_before_delivery(facts, lane));
}

std::size_t ImbalanceMarket::publication_delay_steps() const {
  return std::llround(rulebook_.publication_delay_seconds * static_cast<double>(steps_) / (3600 * round_hours_));
}

void ImbalanceMarket::exchange(const StateExchange& state) {
  const char* const scopes[] = {"design", "consumption_design", "tolerance_design"};
  for (std::size_t schedule = 0; schedule < SettledPeriod::schedules; ++schedule) {
    if (Design* design = design_of(schedule)) design->exchange(state.within(scopes[schedule]));
  }
  state.value("previous_imbalance_mw", previous_mw_[state.lane()]);
}

}  // namespace brpsim
