#include "tools/history/backtest/border_pricing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "markets/settlement/break_even.hpp"
#include "markets/settlement/design_table.hpp"
#include "markets/settlement/formula.hpp"

namespace brpsim {
namespace {

using namespace border_input;

// The paper's trader decides this long before delivery.
constexpr Duration lead_time = std::chrono::hours(1);

// A trader produces nothing, so where there are two accounts it has the other one.
std::unique_ptr<Design> traders_design(const Value& design) {
  Rulebook rulebook = make_rulebook(design, 1);
  return std::move(rulebook.consumption ? rulebook.consumption : rulebook.prices);
}

class LadderInForce {
 public:
  explicit LadderInForce(const BorderInputs& inputs)
      : histories_(inputs.ladders), ladder_(inputs.standing_ladder.value_or(Bids{})) {}

  // Where no bids cover the instant, the last ones that did.
  const Ladder& at(Instant instant) {
    std::vector<const TimedBids*> now = periods_covering(histories_, instant);
    if (!now.empty() && now != made_from_) {
      ladder_ = Ladder(stacked(now));
      made_from_ = std::move(now);
    }
    return ladder_;
  }

 private:
  const std::vector<LadderHistory>& histories_;
  std::vector<const TimedBids*> made_from_;
  Ladder ladder_;
};

PeriodFacts facts_known_ahead(const BorderPeriod& period, std::size_t index) {
  PeriodFacts facts;
  facts.round = static_cast<std::int64_t>(index);
  facts.hours = period.hours();
  facts.day_ahead_price = facts.intraday_price = period.values[spot];
  return facts;
}

InputError at_period(const BorderPeriod& period, const NonFinitePrice& problem) {
  return {{}, fmt::format("at {}: {}", format_instant(period.start), problem.what()), "or leave that period out"};
}

struct ClearedBorderPeriod {
  Prices prices;
  double unserved_mw = 0;
};

// In order, since a design may remember. `imbalance_of` gives the system imbalance from a period's index.
std::vector<ClearedBorderPeriod> clear_in_turn(BorderSpan periods, const BorderInputs& inputs,
                                               const BorderPricing& pricing,
                                               const std::function<double(std::size_t)>& imbalance_of) {
  const std::unique_ptr<Design> design = traders_design(pricing.design);
  LadderInForce ladders(inputs);
  std::vector<ClearedBorderPeriod> cleared(periods.size());
  for (std::size_t i = 0; i < periods.size(); ++i) {
    Period period;
    static_cast<PeriodFacts&>(period) = facts_known_ahead(periods[i], i);
    period.system_imbalance_mw = imbalance_of(i);
    if (i > 0 && periods[i - 1].end == periods[i].start) period.previous_imbalance_mw = imbalance_of(i - 1);
    clear_period(ladders.at(periods[i].start), pricing.rules, period);
    try {
      design->price({&period, 1}, {&cleared[i].prices, 1});
    } catch (const NonFinitePrice& problem) {
      throw at_period(periods[i], problem);
    }
    design->remember({&period, 1});
    cleared[i].unserved_mw = period.unserved_mw;
  }
  return cleared;
}

// This design is never told what happened, and sees only the bids that were in force when the trader decided.
void set_break_even(std::vector<BorderPeriod>& periods, const BorderInputs& inputs, const BorderPricing& pricing) {
  const std::unique_ptr<Design> design = traders_design(pricing.design);
  LadderInForce ladders(inputs);
  for (std::size_t i = 0; i < periods.size(); ++i) {
    BorderPeriod& period = periods[i];
    try {
      period.break_even =
          break_even_prices(*design, ladders.at(period.start - lead_time), pricing.rules, facts_known_ahead(period, i));
    } catch (const NonFinitePrice& problem) {
      throw at_period(period, problem);
    }
  }
}

}  // namespace

RealisedSource realised_source(const BorderInputs& inputs, BorderTrade trade) {
  if (inputs.has(trade == BorderTrade::import_surplus ? price_long : price_short)) return RealisedSource::recorded;
  return inputs.has(imbalance) ? RealisedSource::design : RealisedSource::break_even;
}

void set_border_prices(std::vector<BorderPeriod>& periods, const BorderInputs& inputs, const BorderPricing& pricing) {
  set_break_even(periods, inputs, pricing);
  std::vector<ClearedBorderPeriod> cleared;
  if (inputs.has(imbalance))
    cleared = clear_in_turn(periods, inputs, pricing, [&](std::size_t i) { return periods[i].values[imbalance]; });
  for (std::size_t i = 0; i < periods.size(); ++i) {
    BorderPeriod& period = periods[i];
    period.realised = cleared.empty() ? period.break_even : cleared[i].prices;
    if (inputs.has(price_short)) period.realised.price_short = period.values[price_short];
    if (inputs.has(price_long)) period.realised.price_long = period.values[price_long];
  }
}

PriceImpact price_impact(BorderSpan periods, const BorderInputs& inputs, const BorderPricing& pricing,
                         const BorderRule& rule, const std::vector<double>& mw) {
  const bool recorded = inputs.has(imbalance);
  // With no recorded imbalance the system is balanced, and the price without impact is that of the first MW.
  const auto before = clear_in_turn(periods, inputs, pricing, [&](std::size_t i) {
    return recorded ? periods[i].values[imbalance] : rule.sign() * std::min(mw[i], 1.0);
  });
  const auto after = clear_in_turn(periods, inputs, pricing, [&](std::size_t i) {
    return (recorded ? periods[i].values[imbalance] : 0) + rule.sign() * mw[i];
  });
  PriceImpact impact;
  for (std::size_t i = 0; i < periods.size(); ++i) {
    impact.change.push_back(price_for(rule.trade, after[i].prices) - price_for(rule.trade, before[i].prices));
    if (mw[i] > 0 && after[i].unserved_mw > 0) ++impact.beyond_ladder;
  }
  return impact;
}

std::vector<std::string> design_warnings(const BorderInputs& inputs, const Value& design) {
  std::vector<std::string> warnings;
  const auto warn = [&](const std::string& text) { warnings.push_back(design["type"].text + ": " + text); };
  for (const Need need : needs_of(design)) {
    if (need == Need::intraday_price) warn("the spot price stands in for the intraday index");
    if (need == Need::reserves) warn("the ladder's volume stands in for the reserves");
    if (need == Need::steps) warn("the imbalance is steady within a period, so regulation never goes both ways");
  }
  if (make_rulebook(design, 1).band.prices) warn("the whole position is priced as if beyond the tolerance band");

  // Whether bids matter shows in the prices that made-up ones give.
  if (!inputs.has_ladder()) {
    const std::unique_ptr<Design> prices = traders_design(design);
    PeriodFacts facts;
    facts.hours = 1;
    facts.day_ahead_price = facts.intraday_price = 53;
    const Prices near = break_even_prices(*prices, Ladder(Bids{{{1e4, 71}}, {{1e4, 37}}}), {}, facts);
    const Prices far = break_even_prices(*prices, Ladder(Bids{{{1e4, 173}}, {{1e4, 11}}}), {}, facts);
    if (inputs.has(imbalance) || near.price_short != far.price_short || near.price_long != far.price_long)
      warn("there are no bids, so the spot price stands in for them; give them with --ladder");
  }
  return warnings;
}

}  // namespace brpsim
