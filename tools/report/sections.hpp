#pragma once

#include "engine/statistics/sketch.hpp"
#include "tools/analysis/audit.hpp"
#include "tools/report/report_source.hpp"

namespace brpsim {

void add_duration_curve(ChartSeries& series, const std::vector<Sketch::Bucket>& prices);

Section answer_section(const ReportSource& source);
Section side_by_side_section(const ReportSource& source);
Section findings_section(const ReportSource& source);
TextTable designs_table(const ReportSource& source);

// Each adds its sections if the log holds what they need.
void add_difference_sections(const ReportSource& source, std::vector<Section>& sections);
void add_behaviour_section(const ReportSource& source, std::vector<Section>& sections);
void add_learning_section(const ReportSource& source, std::vector<Section>& sections);
void add_round_sections(const ReportSource& source, std::vector<Section>& sections);
void add_wholesale_section(const ReportSource& source, std::vector<Section>& sections);
void add_chain_sections(const ReportSource& source, std::vector<Section>& sections);
void add_gaming_sections(const ReportSource& source, std::vector<Section>& sections);
void add_strategy_ranking(const ReportSource& source, const Audit& audit, std::vector<Section>& sections);
void add_payer_section(const ReportSource& source, std::vector<Section>& sections);
void add_sweep_section(const ReportSource& source, std::vector<Section>& sections);
Section audit_section(const ReportSource& source, const Audit& audit);
// `report_options` are those that the report was asked for with.
Section methods_section(const ReportSource& source, const std::string& report_options);

}  // namespace brpsim
