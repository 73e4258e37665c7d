#include <fmt/format.h>

#include "tools/analysis/answer.hpp"
#include "tools/history/assessment/assessment_output.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

Chart yearly_gains_chart(const Assessment& result) {
  const FittedMarket& market = result.market;
  std::vector<Stakeholder> parties = result.stakeholders();
  parties.push_back({"society: all together", result.metric("system_cost"), -1});
  const MoneyColumn money({result.today(parties.back().metric) * market.rounds_a_year()}, market.record.currency);
  Chart chart{Chart::Kind::bars, "Who gains and loses in a year, against today", "party",
              "gain (" + money.unit() + " a year; negative is a loss)"};
  for (const Stakeholder& own : parties) chart.rows.push_back(party_in_words(own.party));
  for (std::size_t regime = 1; regime < market.regimes.size(); ++regime) {
    ChartSeries& series = chart.series.emplace_back(ChartSeries{market.regimes[regime].name, static_cast<int>(regime)});
    for (const Stakeholder& own : parties) {
      const Change gain =
          change_of(result.trials, regime, own.metric).times(own.factor * money.scaled(market.rounds_a_year()));
      series.add(static_cast<double>(series.x.size()), gain.adapted());
    }
  }
  return chart;
}

ChartSeries ranked_series(const std::string& name, int colour, const std::vector<double>& values) {
  ChartSeries series{.name = name, .colour = colour, .dots = colour < 0};
  for (std::size_t k = 0; k < values.size(); ++k) series.add(100 * chart_ranks()[k], values[k]);
  return series;
}

// Of the typical setting: today beside the held-back days, or beside one reform.
std::vector<Chart> distribution_charts(const Assessment& result, std::size_t regime) {
  const FittedMarket& market = result.market;
  const Digest& today = result.trials.front().adapted.front();
  const Digest& after = result.trials.front().adapted[regime];
  const std::string other = regime == 0 ? "held-back days" : market.regimes[regime].name;
  const int colour = regime == 0 ? -1 : static_cast<int>(regime);
  const RecordedDays& held = market.days.held_back;
  const auto chart = [&](const std::string& what, const std::string& unit, const std::vector<double>& of_today,
                         const std::vector<double>& of_other) {
    return Chart{Chart::Kind::lines,
                 fmt::format("{}: simulated today, and {}", what, regime == 0 ? "recorded" : "under '" + other + "'"),
                 "periods with a lower value (%)",
                 unit,
                 {ranked_series("today", 0, of_today), ranked_series(other, colour, of_other)}};
  };
  return {chart("Imbalance", "system imbalance (MW; positive is long)", today.imbalance_by_rank,
                regime == 0 ? by_rank(held.imbalance_mw) : after.imbalance_by_rank),
          chart("Imbalance price", "price less day-ahead (" + market.record.currency + "/MWh)", today.spread_by_rank,
                regime == 0 ? by_rank(held.spreads()) : after.spread_by_rank)};
}

Chart net_ladder_chart(const FittedMarket& market) {
  Chart chart{Chart::Kind::lines, "The usual ladder, net of today's rule", "system imbalance (MW; positive is long)",
              "bid less day-ahead (" + market.record.currency + "/MWh)"};
  const auto [lowest_mw, highest_mw] = std::ranges::minmax(market.days.fitted.imbalance_mw);
  for (const double sign : {-1.0, 1.0}) {
    ChartSeries& side = chart.series.emplace_back(
        ChartSeries{.name = sign < 0 ? "upward bids" : "downward bids", .dash = sign < 0 ? 0 : 1});
    for (double mw = 0; const Bid& bid : sign < 0 ? market.ladder.bids.up : market.ladder.bids.down) {
      if (mw >= 0.999 * (sign < 0 ? -lowest_mw : highest_mw)) break;
      side.add(sign * mw, bid.price);
      side.add(sign * (mw += bid.mw), bid.price);
    }
  }
  return chart;
}

std::vector<Chart> driver_charts(const Assessment& result) {
  const FittedMarket& market = result.market;
  const std::size_t cost = result.metric("system_cost");
  const MoneyColumn money({result.today(cost) * market.rounds_a_year()}, market.record.currency);
  std::vector<Chart> charts;
  for (std::size_t regime = 1; regime < market.regimes.size(); ++regime) {
    const std::optional<Unknown> unknown = driver_of(result.trials, regime, cost).unknown;
    if (!unknown) continue;
    const std::string& name = result.ranges.of(*unknown).name;
    ChartSeries settings{.name = "one setting", .colour = static_cast<int>(regime), .dots = true};
    for (const Trial& trial : result.trials)
      settings.add(trial.behaviour.setting.of(*unknown),
                   money.scaled(market.rounds_a_year()) *
                       (trial.adapted[regime].means[cost] - trial.adapted.front().means[cost]));
    charts.push_back({Chart::Kind::lines,
                      fmt::format("How the effect of '{}' depends on '{}'", market.regimes[regime].name, name),
                      name + " (no unit)",
                      "change in the cost to society (" + money.unit() + " a year)",
                      {settings}});
  }
  return charts;
}

}  // namespace

std::vector<Section> assessment_sections(const Assessment& result) {
  const FittedMarket& market = result.market;
  std::vector<Section> sections;
  if (market.regimes.size() > 1) {
    sections.push_back({.title = "The answer",
                        .text = answer_in_words(result),
                        .charts = {yearly_gains_chart(result)},
                        .is_front = true});
    sections.back().closing.table(reforms_table(result));
  }
  for (std::size_t regime = 1; regime < market.regimes.size(); ++regime)
    sections.push_back({"The reform '" + market.regimes[regime].name + "'", describe_reform(result, regime),
                        distribution_charts(result, regime)});
  sections.push_back({"The fit", describe_fit(result), distribution_charts(result, 0)});
  sections.back().charts.push_back(net_ladder_chart(market));
  sections.push_back({"What the record leaves open", describe_unknowns(result), driver_charts(result)});
  if (!result.scrutiny.empty()) sections.push_back({"Can it be gamed?", describe_gaming(result)});
  return sections;
}

}  // namespace brpsim
