// What the sections of a report draw from, and how they show a case.
#pragma once

#include "scenarios/src/experiment/stored_scenario.hpp"
#include "tools/analysis/answer.hpp"
#include "tools/report/page.hpp"

namespace brpsim {

// As many as a reader can tell apart.
inline constexpr std::size_t most_curves = 10;
inline constexpr std::size_t most_groups = 6;

struct ReportSource {
  const LogFile& log;
  const Comparison& comparison;
  Answer answer{comparison};
  StoredScenario stored{log};
  Experiment experiment = stored.finished_experiment();
  std::vector<const CaseResult*> shown;  // those that get curves of their own: few enough to tell apart

  ReportSource(const LogFile& from, const Comparison& compared);
  // In the case's design's colour.
  [[nodiscard]] ChartSeries series_for(const CaseResult& result) const;
  [[nodiscard]] Model model_of(const CaseResult& result) const {
    return experiment.model(&result - comparison.cases.data());
  }
  [[nodiscard]] const CaseResult& baseline() const { return comparison.cases[comparison.baseline]; }
};

// "BRP cost (EUR per round)"
std::string axis_label(const Measure& measure);

using EstimateOfCase = std::function<std::optional<Estimate>(const CaseResult&)>;
Chart bars_by_case(const ReportSource& source, const std::string& title, const std::string& label,
                   const EstimateOfCase& estimate_of);

}  // namespace brpsim
