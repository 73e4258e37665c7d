#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/history/backtest/backtest_output.hpp"

namespace brpsim {
namespace {

Chart curve_chart(const StrategyBacktest& result, const std::string& money) {
  Chart chart{Chart::Kind::lines, "Profit over the " + result.name + " coefficient", "coefficient", money};
  for (const BacktestYear& year : result.years) {
    chart.series.push_back(
        {std::to_string(year.year), static_cast<int>(chart.series.size()), 0, result.grid.coefficients, year.curve});
  }
  if (result.years.size() > 1) chart.series.push_back({"all", -1, 1, result.grid.coefficients, result.surface.front()});
  return chart;
}

Chart surface_chart(const StrategyBacktest& result, const std::string& money) {
  // Losses far from break-even dwarf the gains, and would take up all the shades.
  const bool gains = std::ranges::any_of(result.hindsight, [](const TestedFit& fit) { return fit.fit_profit > 0; });
  ChartSeries cells{"profit"};
  for (std::size_t floor = 0; floor < result.grid.floors.size(); ++floor) {
    if (!std::isfinite(result.grid.floors[floor])) continue;
    for (std::size_t c = 0; c < result.grid.coefficients.size(); ++c) {
      cells.add(result.grid.coefficients[c], result.grid.floors[floor]);
      cells.low.push_back(gains ? std::max(result.surface[floor][c], 0.0) : result.surface[floor][c]);
    }
  }
  return {Chart::Kind::heat,
          "Profit over the " + result.name + " coefficient and the floor",
          "coefficient",
          "floor on the spot price",
          {cells},
          {},
          gains ? money + ", losses as 0" : money};
}

std::vector<ChartSeries> profit_series(const std::vector<TradeTally>& tallies, bool replayed) {
  std::vector<ChartSeries> series = {{"on estimated prices", 0}, {"perfect foresight", 1, 1}, {"after impact", 2, 2}};
  for (std::size_t at = 0; at < tallies.size(); ++at) {
    series[0].add(at, tallies[at].profit);
    series[1].add(at, tallies[at].perfect_foresight);
    series[2].add(at, tallies[at].after_impact);
  }
  if (!replayed) series.pop_back();
  return series;
}

Chart year_chart(const StrategyBacktest& result, const std::string& money, bool replayed) {
  Chart chart{Chart::Kind::bars, "Profit of " + result.name + "s by year", "year", money};
  std::vector<TradeTally> tallies;
  for (const BacktestYear& year : result.years) {
    chart.rows.push_back(std::to_string(year.year));
    tallies.push_back(year.tally);
  }
  // A single row would be drawn with its bars on top of each other.
  chart.rows.emplace_back("all");
  tallies.push_back(result.total);
  chart.series = profit_series(tallies, replayed);
  return chart;
}

Chart hourly_fit_chart(const StrategyBacktest& result) {
  Chart chart{Chart::Kind::lines, "Fitted " + result.name + " coefficients by hour", "local hour", "coefficient"};
  const auto add = [&](const std::string& name, int colour, const std::vector<TestedFit>& fits) {
    ChartSeries& series = chart.series.emplace_back(ChartSeries{name, colour});
    for (const TestedFit& fit : fits) {
      if (fit.name != "hourly") continue;
      for (std::size_t hour = 0; hour < hours_of_the_day; ++hour) series.add(hour, fit.strategy.coefficients[hour]);
    }
  };
  add("in hindsight", -1, result.hindsight);
  for (int fold = 0; fold < std::ssize(result.folds); ++fold)
    add(fmt::format("fit {}", fold + 1), fold, result.folds[fold].fits);
  return chart;
}

}  // namespace

std::vector<Section> backtest_sections(const Backtest& backtest) {
  const std::string money = backtest.inputs.currency.empty() ? "profit" : "profit (" + backtest.inputs.currency + ")";
  std::vector<Section> sections = {{"The answer", summarise(backtest)}, {"Inputs", describe_backtest_inputs(backtest)}};
  for (const StrategyBacktest& result : backtest.strategies) {
    const Chart hours{Chart::Kind::lines, "Profit of " + result.name + "s by hour of day", "local hour", money,
                      profit_series({result.hours.begin(), result.hours.end()}, backtest.replayed())};
    sections.push_back({"The " + result.name + " strategy",
                        describe_strategy(backtest, result),
                        {curve_chart(result, money), surface_chart(result, money), hours,
                         year_chart(result, money, backtest.replayed()), hourly_fit_chart(result)}});
  }
  return sections;
}

}  // namespace brpsim
