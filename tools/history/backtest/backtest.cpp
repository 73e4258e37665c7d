#include "tools/history/backtest/backtest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "markets/settlement/design_table.hpp"
#include "scenarios/src/data/stamp.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

struct SplitSpans {
  BorderSpan fit;
  BorderSpan test;
};

std::vector<SplitSpans> split_spans(BorderSpan periods, const std::string& split, const TimeZone& zone) {
  if (split.empty()) return {};
  const std::string extent = fmt::format("the periods run from {} to {}", format_instant(periods.front().start),
                                         format_instant(periods.back().end));
  if (split == "yearly") {
    const std::vector<BorderSpan> years = years_of(periods);
    if (years.size() < 2) throw InputError({"--split"}, "there is only one year: " + extent, "give a date to split at");
    std::vector<SplitSpans> spans;
    for (std::size_t year = 1; year < years.size(); ++year) spans.push_back({years[year - 1], years[year]});
    return spans;
  }
  const Instant at = parse_instant(split, zone.name(), {"--split"});
  const auto first_test = std::ranges::partition_point(periods, [&](const BorderPeriod& one) { return one.end <= at; });
  if (first_test == periods.begin() || first_test == periods.end())
    throw InputError({"--split"}, split + " leaves nothing on one side: " + extent, "give a date between those");
  return {{{periods.begin(), first_test}, {first_test, periods.end()}}};
}

std::vector<TestedFit> fit_and_test(const StrategyPlan& plan, const SplitSpans& spans) {
  std::vector<TestedFit> tested;
  for (const FittedStrategy& fit : fit_strategies(plan.strategy.rule, plan.grid, spans.fit))
    tested.push_back({fit, tally_of(fit.strategy, spans.fit).profit, tally_of(fit.strategy, spans.test).profit});
  return tested;
}

BacktestFold fold_of(const StrategyPlan& plan, const SplitSpans& spans) {
  const TradeTally given = tally_of(plan.strategy, spans.test);
  BacktestFold fold{spans.fit.front().start, spans.fit.back().end,    spans.test.front().start,
                    spans.test.back().end,   given.perfect_foresight, fit_and_test(plan, spans)};
  fold.fits.insert(fold.fits.begin(),
                   {{"given", plan.strategy}, tally_of(plan.strategy, spans.fit).profit, given.profit});
  return fold;
}

void replay(StrategyBacktest& result, Backtest& backtest, const BorderPricing& pricing) {
  std::vector<double> mw;
  mw.reserve(backtest.history.periods.size());
  for (const BorderPeriod& period : backtest.history.periods) mw.push_back(result.strategy.traded_mw(period));
  PriceImpact impact = price_impact(backtest.history.periods, backtest.inputs, pricing, result.strategy.rule, mw);
  result.price_change = std::move(impact.change);
  if (impact.beyond_ladder == 0) return;
  backtest.warnings.push_back(fmt::format("{}: the replay uses up the ladder in {}, so it may understate the impact",
                                          result.name, counted(impact.beyond_ladder, "period")));
}

void add_up(StrategyBacktest& result, BorderSpan periods) {
  std::size_t index = 0;
  for (const BorderSpan span : years_of(periods)) {
    BacktestYear year{span.front().year, {}, profit_surface(result.strategy.rule, result.grid, span).front()};
    for (const BorderPeriod& period : span) {
      for (TradeTally* tally : {&result.total, &year.tally, &result.hours[period.hour]})
        tally->add(result.strategy, period, result.price_change[index]);
      ++index;
    }
    result.years.push_back(std::move(year));
  }
}

void check_bounded(const StrategyPlan& plan, const BorderPeriod& period) {
  const BorderRule& rule = plan.strategy.rule;
  if (std::isfinite(rule.most_mw(period.quote(rule.trade)))) return;
  throw InputError({"--position-limit"}, fmt::format("nothing limits the size of an {}", plan.name),
                   fmt::format("give --{}-capacity or --volume, or keep a position limit", plan.name));
}

}  // namespace

Backtest run_backtest(BorderInputs inputs, const BacktestPlan& plan) {
  Backtest backtest{std::move(inputs)};
  const Value& design = plan.pricing.design;
  backtest.design = design.text_or("name", design["type"].text);
  backtest.history = align_inputs(backtest.inputs);
  set_border_prices(backtest.history.periods, backtest.inputs, plan.pricing);
  backtest.warnings = backtest.inputs.notes;
  std::ranges::move(design_warnings(backtest.inputs, design), std::back_inserter(backtest.warnings));

  const BorderSpan periods = backtest.history.periods;
  const std::vector<SplitSpans> splits = split_spans(periods, plan.split, backtest.inputs.zone);
  for (StrategyPlan strategy : plan.strategies) {
    strategy.strategy.rule.fine = make_rulebook(plan.pricing.design, 1).trader_fine;
    check_bounded(strategy, periods.front());
    const BorderRule& rule = strategy.strategy.rule;
    StrategyBacktest result{strategy, realised_source(backtest.inputs, rule.trade),
                            break_even_ratio(rule.trade, periods), std::vector<double>(periods.size())};
    if (backtest.replayed()) replay(result, backtest, plan.pricing);
    add_up(result, periods);
    result.surface = profit_surface(rule, strategy.grid, periods);
    result.hindsight = fit_and_test(strategy, {periods, {}});
    for (const SplitSpans& spans : splits) result.folds.push_back(fold_of(strategy, spans));
    backtest.strategies.push_back(std::move(result));
  }
  return backtest;
}

}  // namespace brpsim
