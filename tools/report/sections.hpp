#pragma once

#include "engine/statistics/sketch.hpp"
#include "tools/analysis/audit.hpp"
#include "tools/analysis/comparison.hpp"
#include "tools/report/page.hpp"

namespace brpsim {

struct ReportSource {
  const LogFile& log;
  const Comparison& comparison;
  std::vector<const CaseResult*> shown;  // those that get curves of their own: few enough to tell apart

  ReportSource(const LogFile& from, const Comparison& compared);
  // In the case's design's colour.
  [[nodiscard]] ChartSeries series_for(const CaseResult& result) const;
  [[nodiscard]] const CaseResult& baseline() const { return comparison.cases[comparison.baseline]; }
};

// "BRP cost (EUR per round)"
std::string axis_label(const Measure& measure);

using EstimateOfCase = std::function<std::optional<Estimate>(const CaseResult&)>;
Chart bars_by_case(const ReportSource& source, const std::string& title, const std::string& label,
                   const EstimateOfCase& estimate_of);

void add_duration_curve(ChartSeries& series, const std::vector<Sketch::Bucket>& prices);

Section answer_section(const ReportSource& source);

// Each adds its sections if the log holds what they need.
void add_difference_sections(const ReportSource& source, std::vector<Section>& sections);
void add_learning_section(const ReportSource& source, std::vector<Section>& sections);
void add_round_sections(const ReportSource& source, std::vector<Section>& sections);
void add_wholesale_section(const ReportSource& source, std::vector<Section>& sections);
void add_gaming_sections(const ReportSource& source, std::vector<Section>& sections);
void add_strategy_ranking(const ReportSource& source, const Audit& audit, std::vector<Section>& sections);
void add_payer_section(const ReportSource& source, std::vector<Section>& sections);
void add_sweep_section(const ReportSource& source, std::vector<Section>& sections);
Section audit_section(const ReportSource& source, const Audit& audit);
Section reproduction_section(const ReportSource& source);

}  // namespace brpsim
