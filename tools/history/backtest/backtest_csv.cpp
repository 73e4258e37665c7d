#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/names.hpp"
#include "tools/history/backtest/backtest_output.hpp"
#include "tools/output/csv.hpp"

namespace brpsim {
namespace {

// What does not apply, such as a floor that is switched off, is left empty.
std::string row(const std::string& labels, std::initializer_list<double> numbers) {
  std::string line = labels;
  for (const double number : numbers) line += "," + csv_number(std::isfinite(number) ? number : NAN);
  return line + "\n";
}

std::string trade_rows(const Backtest& backtest, const StrategyBacktest& result) {
  const BorderStrategy& strategy = result.strategy;
  std::string rows;
  for (std::size_t i = 0; i < backtest.history.periods.size(); ++i) {
    const BorderPeriod& period = backtest.history.periods[i];
    TradeTally tally;
    tally.add(strategy, period, result.price_change[i]);
    rows += row(result.name + "," + format_instant(period.start),
                {period.hours(), period.values[border_input::spot], period.values[border_input::foreign],
                 strategy.estimate(period), price_for(strategy.rule.trade, period.realised), strategy.traded_mw(period),
                 tally.profit, tally.perfect_foresight, backtest.replayed() ? tally.after_impact : NAN});
  }
  return rows;
}

std::string tally_row(const Backtest& backtest, const std::string& name, std::int64_t label, const TradeTally& tally) {
  return row(fmt::format("{},{},{},{},{}", name, label, tally.periods, tally.trades, tally.losing_trades),
             {tally.mwh, tally.profit, tally.perfect_foresight, backtest.replayed() ? tally.after_impact : NAN});
}

std::string year_rows(const Backtest& backtest, const StrategyBacktest& result) {
  std::string rows;
  for (const BacktestYear& year : result.years) rows += tally_row(backtest, result.name, year.year, year.tally);
  return rows;
}

std::string hour_rows(const Backtest& backtest, const StrategyBacktest& result) {
  std::string rows;
  for (int hour = 0; hour < std::ssize(result.hours); ++hour)
    rows += tally_row(backtest, result.name, hour, result.hours[hour]);
  return rows;
}

std::string curve_rows(const Backtest& /*backtest*/, const StrategyBacktest& result) {
  std::string rows;
  for (const BacktestYear& year : result.years) {
    for (std::size_t c = 0; c < year.curve.size(); ++c)
      rows += row(fmt::format("{},{}", result.name, year.year), {result.grid.coefficients[c], year.curve[c]});
  }
  return rows;
}

std::string surface_rows(const Backtest& /*backtest*/, const StrategyBacktest& result) {
  std::string rows;
  for (std::size_t floor = 0; floor < result.surface.size(); ++floor) {
    for (std::size_t c = 0; c < result.grid.coefficients.size(); ++c)
      rows += row(result.name, {result.grid.floors[floor], result.grid.coefficients[c], result.surface[floor][c]});
  }
  return rows;
}

std::string fit_rows(const Backtest& /*backtest*/, const StrategyBacktest& result) {
  std::string rows;
  const auto add = [&](const std::string& test_from, const std::vector<TestedFit>& fits) {
    for (const TestedFit& fit : fits) {
      const std::vector<double>& coefficients = fit.strategy.coefficients;
      // As --import-coefficient takes them.
      const std::string listed = coefficients.empty() ? "break_even" : fmt::format("{}", fmt::join(coefficients, " "));
      rows += row(fmt::format("{},{},{},{}", result.name, test_from, fit.name, listed),
                  {fit.strategy.rule.price_floor, fit.fit_profit, test_from.empty() ? NAN : fit.test_profit});
    }
  };
  add("", result.hindsight);
  for (const BacktestFold& fold : result.folds) add(format_instant(fold.test_from), fold.fits);
  return rows;
}

struct BacktestTable {
  std::string name;
  std::string columns;
  std::string (*rows)(const Backtest&, const StrategyBacktest&);
};

const std::string tally_columns = "periods,trades,losing_trades,mwh,profit,perfect_foresight,after_impact";
const std::vector<BacktestTable> tables = {
    {"trades", "time,hours,spot,foreign,estimated_price,realised_price,mw,profit,perfect_foresight,after_impact",
     trade_rows},
    {"years", "year," + tally_columns, year_rows},
    {"hours", "hour," + tally_columns, hour_rows},
    {"curve", "year,coefficient,profit", curve_rows},
    {"surface", "floor,coefficient,profit", surface_rows},
    {"fits", "test_from,fit,coefficient,floor,fit_profit,test_profit", fit_rows}};

}  // namespace

std::vector<std::string> backtest_table_names() { return names_of(tables); }

std::string backtest_csv(const Backtest& backtest, const std::string& table) {
  const BacktestTable& chosen = *std::ranges::find(tables, table, &BacktestTable::name);
  std::string text = "strategy," + chosen.columns + "\n";
  for (const StrategyBacktest& result : backtest.strategies) text += chosen.rows(backtest, result);
  return text;
}

}  // namespace brpsim
