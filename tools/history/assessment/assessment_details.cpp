// An assessment's tables.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/analysis/answer.hpp"
#include "tools/history/assessment/assessment_output.hpp"
#include "tools/history/calibration/scenario_text.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

std::string label_with_unit(const RecordFigure& figure, const std::string& currency) {
  if (figure.kind == RecordFigure::Kind::correlation) return figure.label;
  return figure.label + (figure.kind == RecordFigure::Kind::price ? " (" + currency + "/MWh)" : " (MW)");
}

std::vector<std::string> change_row(const std::string& label, double today, const Change& change) {
  const double size = std::max({std::abs(today), std::abs(change.low), std::abs(change.high)});
  const NumberFormat format(size >= 300 ? 0 : size >= 30 ? 1 : 2);
  return {label, format.plain(today), format.with_sign(change.frozen), format.with_sign(change.central),
          format.interval(change.adapted())};
}

}  // namespace

TextTable fit_table(const Assessment& result) {
  const SplitRecord& days = result.market.days;
  const auto figures = [](const RecordedDays& part) {
    return figures_of(part.imbalance_mw, part.spreads(), part.period);
  };
  const std::vector<RecordFigure> fitted = figures(days.fitted);
  const std::vector<RecordFigure> held_back = figures(days.held_back);
  TextTable table{{"", "fitted days", "held back", "simulated", "matches"}};
  for (std::size_t k = 0; const RecordFigure& figure : result.simulated_figures()) {
    const NumberFormat format(figure.kind == RecordFigure::Kind::correlation ? 2 : std::abs(figure.value) < 30 ? 1 : 0);
    table.rows.push_back({label_with_unit(figure, result.market.record.currency), format.plain(fitted[k].value),
                          format.plain(held_back[k].value), format.plain(figure.value),
                          held_back[k].is_matched_by(figure.value) ? "yes" : "no"});
    ++k;
  }
  if (const double share = state_2_share_of(days.held_back); !std::isnan(share)) {
    const double simulated = result.today(result.metric("state_2_share"));
    table.rows.push_back({"periods in state 2", format_percent(state_2_share_of(days.fitted)), format_percent(share),
                          format_percent(simulated), std::abs(simulated - share) <= 0.1 ? "yes" : "no"});
  }
  return table;
}

Document describe_reform(const Assessment& result, std::size_t regime) {
  const FittedMarket& market = result.market;
  const std::string& currency = market.record.currency;
  const std::vector<std::string> columns{"today", "frozen", "adapted", "range"};
  TextTable effects{{"change"}};
  effects.header.insert(effects.header.end(), columns.begin(), columns.end());
  const auto add_metric = [&](TextTable& table, const std::string& label, std::size_t metric, double factor) {
    table.rows.push_back(
        change_row(label, factor * result.today(metric), change_of(result.trials, regime, metric).times(factor)));
  };
  add_metric(effects, "imbalance, mean size (MW)", result.metric("abs_system_imbalance_mw"), 1);
  const std::vector<RecordFigure> figures = result.simulated_figures();
  for (std::size_t k = first_tail_figure; k < figures.size(); ++k)
    effects.rows.push_back(change_row(label_with_unit(figures[k], currency), figures[k].value,
                                      change_of_figure(result.trials, regime, k)));
  add_metric(effects, "intraday trade (MW)", result.metric("intraday_volume_mw"), 1);
  add_metric(effects, "periods outside art. 55's bounds (%)", result.metric("art55_breach_share"), 100);

  const std::size_t cost = result.metric("system_cost");
  const MoneyColumn money({result.today(cost) * market.rounds_a_year()}, currency);
  TextTable gains{{"gain, " + money.unit() + " a year"}};
  gains.header.insert(gains.header.end(), columns.begin(), columns.end());
  for (const Stakeholder& own : result.stakeholders())
    add_metric(gains, party_in_words(own.party), own.metric, own.factor * money.scaled(market.rounds_a_year()));
  add_metric(gains, "society: all together", cost, -money.scaled(market.rounds_a_year()));
  Document document;
  document.paragraph(
      "Frozen is the change if every BRP kept today's positions. Adapted is the change once they have learned the new "
      "rule. The ranges of percentiles leave out sampling error.");
  document.table(effects);
  document.table(gains);
  return document;
}

Document describe_fit(const Assessment& result) {
  const FittedMarket& market = result.market;
  Document document;
  document.paragraph(fmt::format(
      "The market is fitted on {}, and {} are held back. A match is within 10% for the standard deviation, 0.1 for an "
      "autocorrelation and 25% for a percentile. The ladder's shape comes from the recorded {}.",
      counted(market.days.fitted.days(), "day"), format_count(market.days.held_back.days()),
      market.ladder.is_from_bids ? "bids" : "prices"));
  document.table(fit_table(result));
  for (const std::string& source : market.record.sources) document.bullet(capitalised(source));
  return document;
}

Document describe_unknowns(const Assessment& result) {
  Document document;
  TextTable table{{"unknown", "what it is", "source of its range", "tried", "kept"}, {}, 5};
  for (std::size_t k = 0; k < unknown_count; ++k) {
    const UnknownRange& range = result.ranges[k];
    const auto [least, most] =
        std::ranges::minmax_element(result.trials, {}, [k](const Trial& trial) { return trial.behaviour.setting[k]; });
    table.rows.push_back({range.name, range.meaning, range.source,
                          fmt::format("{:.2f} to {:.2f}", range.low, range.high),
                          fmt::format("{:.2f} to {:.2f}", least->behaviour.setting[k], most->behaviour.setting[k])});
  }
  document.table(table);
  if (result.market.index_slope.value_or(0) > 0)
    document.paragraph("In each setting, 'impact' is fitted to the recorded intraday index.");
  if (const Estimate response = result.response(); !result.scrutiny.empty() && !std::isnan(response.mean)) {
    document.paragraph(
        fmt::format("When the imbalance price rises by 1 {}/MWh for good, the fitted system becomes {} MW longer ({} "
                    "to {} over the settings).",
                    result.market.record.currency, format_amount(response.mean), format_amount(response.low),
                    format_amount(response.high)));
  }
  return document;
}

Document describe_gaming(const Assessment& result) {
  const FittedMarket& market = result.market;
  const double year = market.rounds_a_year();
  const MoneyColumn money({result.today(result.metric("system_cost")) * year / 10}, market.record.currency);
  const auto yearly = [&](const Estimate& sum) {
    return money.interval({sum.mean * year, sum.low * year, sum.high * year});
  };
  TextTable table{{"rule", "way to gain", money.unit() + " a year", "95% interval", "cost to society"}, {}, 2};
  for (std::size_t regime = 0; regime < result.scrutiny.size(); ++regime) {
    const Scrutiny& own = result.scrutiny[regime];
    table.rows.push_back({market.regimes[regime].name, "BRPs trade otherwise", money.with_sign(own.gap.mean * year),
                          yearly(own.gap), ""});
    for (const StrategyVerdict& verdict : own.strategies.verdicts)
      table.rows.push_back({"", verdict.type, money.with_sign(verdict.gain.mean * year), yearly(verdict.gain),
                            money.with_sign(verdict.system_cost.mean * year)});
  }
  Document document;
  document.paragraph(fmt::format(
      "These are for the typical setting. What BRPs gain by trading otherwise is the distance from equilibrium; it is "
      "below 0 if the search found only worse ways. Each strategy is a newcomer of {} MW, whom nobody answers. 'brpsim "
      "list "
      "strategies' says what each does.",
      format_amount(result.scrutiny.front().strategies.probe_mw)));
  document.table(table);
  return document;
}

Document describe(const Assessment& result) {
  Document document;
  const auto add = [&](const std::string& title, const Document& part) {
    document.heading(title);
    document.append(part);
  };
  for (std::size_t regime = 1; regime < result.market.regimes.size(); ++regime)
    add("The reform '" + result.market.regimes[regime].name + "'", describe_reform(result, regime));
  add("The fit", describe_fit(result));
  add("What the record leaves open", describe_unknowns(result));
  if (!result.scrutiny.empty()) add("Can it be gamed?", describe_gaming(result));
  document.heading("Assumptions");
  for (const std::string& assumption : result.assumptions) document.bullet(capitalised(assumption) + ".");
  return document;
}

std::string scenario_to_keep(const Assessment& result, const std::string& data_file) {
  std::vector<std::string> assumptions = result.assumptions;
  assumptions.emplace_back("this is one of many settings that reproduce the record, so its intervals are too narrow");
  std::vector<std::string> warnings = result.doubts;
  warnings.insert(warnings.end(), result.warnings.begin(), result.warnings.end());
  return scenario_of(result.market, result.trials.front().behaviour,
                     {.regimes = result.market.regimes.size(), .data_file = data_file}) +
         notes_text(assumptions, warnings);
}

}  // namespace brpsim
