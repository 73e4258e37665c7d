#include "tools/history/assessment/assessment_output.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

Value change_json(const Change& change) {
  return json_object(
      {{"frozen", change.frozen}, {"central", change.central}, {"low", change.low}, {"high", change.high}});
}

void add_scrutiny(const Scrutiny& scrutiny, Value& object) {
  add_field(object, {"nash_gap", scrutiny.gap});
  add_field(
      object,
      {"strategies", json_list(scrutiny.strategies.verdicts, [](const StrategyVerdict& verdict) {
         return json_object({{"type", verdict.type}, {"gain", verdict.gain}, {"system_cost", verdict.system_cost}});
       })});
}

Value reform_json(const Assessment& result, std::size_t regime) {
  Value changes = Value::record();
  for (std::size_t metric = 0; metric < result.metrics.size(); ++metric)
    add_field(changes, {result.metrics[metric].label(), change_json(change_of(result.trials, regime, metric))});
  Value tails = Value::record();
  const std::vector<RecordFigure> figures = result.simulated_figures();
  for (std::size_t k = first_tail_figure; k < figures.size(); ++k)
    add_field(tails, {figures[k].name, change_json(change_of_figure(result.trials, regime, k))});
  Value gains = Value::record();
  for (const Stakeholder& own : result.stakeholders())
    add_field(
        gains,
        {own.party,
         change_json(change_of(result.trials, regime, own.metric).times(own.factor * result.market.rounds_a_year()))});
  const Driver driver = driver_of(result.trials, regime, result.metric("system_cost"));
  Value reform = json_object({{"name", result.market.regimes[regime].name},
                              {"changes", changes},
                              {"tails", tails},
                              {"gains_per_year", gains},
                              {"range_driven_by", driver.unknown ? result.ranges.of(*driver.unknown).name
                                                  : result.trials.size() < fewest_to_rank_unknowns ? "too few settings"
                                                                                                   : "sampling"}});
  add_scrutiny(result.scrutiny[regime], reform);
  return reform;
}

Value fit_json(const Assessment& result) {
  const SplitRecord& days = result.market.days;
  const std::vector<RecordFigure> fitted =
      figures_of(days.fitted.imbalance_mw, days.fitted.spreads(), days.fitted.period);
  const std::vector<RecordFigure> held =
      figures_of(days.held_back.imbalance_mw, days.held_back.spreads(), days.fitted.period);
  Value figures = Value::record();
  for (std::size_t k = 0; const RecordFigure& simulated : result.simulated_figures()) {
    add_field(figures, {simulated.name, json_object({{"fitted_days", fitted[k].value},
                                                     {"recorded", held[k].value},
                                                     {"simulated", simulated.value},
                                                     {"matches", held[k].is_matched_by(simulated.value)}})});
    ++k;
  }
  return figures;
}

Value setting_json(const Assessment& result, const Trial& trial) {
  Value setting = Value::record();
  for (std::size_t k = 0; k < unknown_count; ++k)
    add_field(setting, {result.ranges[k].name, trial.behaviour.setting[k]});
  add_field(setting, {"reproduces_record", trial.reproduces_record()});
  std::vector<double> imbalances_mw;
  for (const Digest& regime : trial.adapted)
    imbalances_mw.push_back(regime.means[result.metric("abs_system_imbalance_mw")]);
  add_field(setting, {"abs_system_imbalance_mw", imbalances_mw});
  return setting;
}

}  // namespace

Value as_json(const Assessment& result) {
  const FittedMarket& market = result.market;
  Value today = Value::record();
  for (std::size_t metric = 0; metric < result.metrics.size(); ++metric)
    add_field(today, {result.metrics[metric].label(),
                      json_object({{"recorded", result.recorded(metric)}, {"central", result.today(metric)}})});
  Value reforms = Value::list();
  for (std::size_t regime = 1; regime < market.regimes.size(); ++regime)
    reforms.items.push_back(reform_json(result, regime));
  std::vector<std::string> warnings = result.doubts;
  warnings.insert(warnings.end(), result.warnings.begin(), result.warnings.end());
  const auto range_json = [](const UnknownRange& range) {
    return json_object({{"low", range.low}, {"high", range.high}, {"source", range.source}});
  };
  Value json = json_object(
      {{"today", today},
       {"reforms", reforms},
       {"reliable", result.doubts.empty()},
       {"warnings", warnings},
       {"assumptions", result.assumptions},
       {"currency", market.record.currency},
       {"rounds_per_year", market.rounds_a_year()},
       {"days", json_object({{"fitted", market.days.fitted.days()}, {"held_back", market.days.held_back.days()}})},
       {"sources", market.record.sources},
       {"held_back", fit_json(result)},
       {"explained_share", market.ladder.explained_share},
       {"unknowns", json_by_name(result.ranges, range_json)},
       {"settings", json_list(result.trials, [&](const Trial& trial) { return setting_json(result, trial); })}});
  if (result.scrutiny.empty()) return json;
  const Estimate response = result.response();
  add_field(json, {"response_mw_per_price",
                   json_object({{"central", response.mean}, {"low", response.low}, {"high", response.high}})});
  Value audit = Value::record();
  add_scrutiny(result.scrutiny.front(), audit);
  add_field(json, {"today_audit", audit});
  return json;
}

}  // namespace brpsim
