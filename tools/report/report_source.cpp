#include "tools/report/report_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace brpsim {
namespace {

constexpr std::size_t most_bars = 40;

int place_of(const std::vector<CaseResult>& cases, const CaseResult& wanted, std::string CaseResult::*member) {
  std::vector<std::string> seen;
  for (const CaseResult& result : cases) {
    if (result.*member == wanted.*member) break;
    if (std::ranges::count(seen, result.*member) == 0) seen.push_back(result.*member);
  }
  return static_cast<int>(seen.size());
}

}  // namespace

Chart bars_by_case(const ReportSource& source, const std::string& title, const std::string& label,
                   const EstimateOfCase& estimate_of) {
  Chart chart{Chart::Kind::bars, title, "case", label};
  for (const CaseResult& result : source.comparison.cases) {
    const std::optional<Estimate> estimate = chart.rows.size() < most_bars ? estimate_of(result) : std::nullopt;
    if (!estimate) continue;
    chart.series.push_back(source.series_for(result));
    chart.series.back().add(static_cast<double>(chart.rows.size()), *estimate);
    chart.rows.push_back(result.name);
  }
  if (source.comparison.cases.size() > most_bars + 1) chart.title += fmt::format(" (the first {} cases)", most_bars);
  return chart;
}

ReportSource::ReportSource(const LogFile& from, const Comparison& compared) : log(from), comparison(compared) {
  const bool all_fit = compared.cases.size() <= most_curves && compared.sweep_keys.empty();
  for (const CaseResult& result : compared.cases) {
    if (shown.size() < most_curves &&
        (all_fit || (result.point == baseline().point &&
                     result.learner == answer.contenders[answer.baseline].cases.front()->learner)))
      shown.push_back(&result);
  }
}

ChartSeries ReportSource::series_for(const CaseResult& result) const {
  constexpr int colours = 8;
  const int design = place_of(comparison.cases, result, &CaseResult::design);
  return {result.name, design, design / colours + place_of(comparison.cases, result, &CaseResult::learner)};
}

std::string axis_label(const Measure& measure) {
  const std::map<std::string, std::string> plain = {{"brp_cost", "BRPs' cost"},
                                                    {"system_cost", "cost to society"},
                                                    {"abs_system_imbalance_mw", "mean size of the imbalance"},
                                                    {"balancing_cost", "balancing cost"},
                                                    {"price_short", "the short price"},
                                                    {"tso_balance", "operator's balance"}};
  const bool is_money = measure.name.ends_with("cost") || measure.name.ends_with("balance");
  return fmt::format("{} ({}{})", plain.contains(measure.name) ? plain.at(measure.name) : measure.name,
                     measure.unit == "1" ? "share" : measure.unit, is_money ? " per round" : "");
}

}  // namespace brpsim
