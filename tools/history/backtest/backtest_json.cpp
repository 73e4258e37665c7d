#include <cmath>

#include "tools/history/backtest/backtest_output.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

// A limit that is switched off is null.
double finite_or_null(double limit) { return std::isfinite(limit) ? limit : NAN; }

Value with_tally(Value object, const TradeTally& tally, bool replayed) {
  for (const Field& field : std::vector<Field>{{"periods", tally.periods},
                                               {"trades", tally.trades},
                                               {"losing_trades", tally.losing_trades},
                                               {"mwh", tally.mwh},
                                               {"profit", tally.profit},
                                               {"perfect_foresight", tally.perfect_foresight},
                                               {"after_impact", replayed ? tally.after_impact : NAN}})
    add_field(object, field);
  return object;
}

Field coefficient_field(const std::vector<double>& coefficients) {
  if (coefficients.empty()) return {"coefficient", "break_even"};
  return coefficients.size() == 1 ? Field("coefficient", coefficients.front()) : Field("coefficient", coefficients);
}

Value fits_json(const std::vector<TestedFit>& fits, bool tested) {
  return json_by_name(fits, [&](const TestedFit& fit) {
    Value object = json_object({coefficient_field(fit.strategy.coefficients),
                                {"floor", finite_or_null(fit.strategy.rule.price_floor)},
                                {tested ? "fit_profit" : "profit", fit.fit_profit}});
    if (tested) add_field(object, {"test_profit", fit.test_profit});
    return object;
  });
}

Value fold_json(const BacktestFold& fold) {
  return json_object({{"fit_from", format_instant(fold.fit_from)},
                      {"fit_to", format_instant(fold.fit_to)},
                      {"test_from", format_instant(fold.test_from)},
                      {"test_to", format_instant(fold.test_to)},
                      {"test_perfect_foresight", fold.test_perfect_foresight},
                      {"fits", fits_json(fold.fits, true)}});
}

Value strategy_json(const Backtest& backtest, const StrategyBacktest& result) {
  const bool replayed = backtest.replayed();
  const BorderRule& rule = result.strategy.rule;
  const char* const sources[] = {"recorded", "design", "break_even"};
  const auto year_json = [&](const BacktestYear& year) {
    Value object = with_tally(json_object({{"year", year.year}}), year.tally, replayed);
    add_field(object, {"curve", year.curve});
    return object;
  };
  Value hours = Value::list();
  for (std::size_t hour = 0; hour < hours_of_the_day; ++hour)
    hours.items.push_back(with_tally(json_object({{"hour", hour}}), result.hours[hour], replayed));
  Value surface = Value::list();
  for (std::size_t floor = 0; floor < result.surface.size(); ++floor) {
    surface.items.push_back(
        json_object({{"floor", finite_or_null(result.grid.floors[floor])}, {"profit", result.surface[floor]}}));
  }
  return json_object({coefficient_field(result.strategy.coefficients),
                      {"break_even_coefficient", result.break_even.median},
                      {"floor", finite_or_null(rule.price_floor)},
                      {"position_limit_mw", finite_or_null(rule.position_limit_mw)},
                      {"market_share", backtest.inputs.has(border_input::volume) ? rule.market_share : NAN},
                      {"realised_prices", sources[static_cast<int>(result.realised)]},
                      {"total", with_tally(json_object(), result.total, replayed)},
                      {"years", json_list(result.years, year_json)},
                      {"hours", hours},
                      {"hindsight", fits_json(result.hindsight, false)},
                      {"folds", json_list(result.folds, fold_json)},
                      {"coefficients", result.grid.coefficients},
                      {"curve", result.surface.front()},
                      {"surface", surface}});
}

}  // namespace

Value backtest_json(const Backtest& backtest) {
  const BorderHistory& history = backtest.history;
  Value missing = json_object();
  for (const auto& [name, periods] : history.missing) add_field(missing, {name, periods});
  const auto convert = [&](const StrategyBacktest& result) { return strategy_json(backtest, result); };
  return json_object({{"design", backtest.design},
                      {"currency", backtest.inputs.currency},
                      {"timezone", backtest.inputs.zone.name()},
                      {"from", format_instant(history.periods.front().start)},
                      {"to", format_instant(history.periods.back().end)},
                      {"periods", history.periods.size()},
                      {"skipped", history.skipped},
                      {"missing", missing},
                      {"warnings", backtest.warnings},
                      {"strategies", json_by_name(backtest.strategies, convert)}});
}

}  // namespace brpsim
