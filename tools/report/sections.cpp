// The short sections that any log can fill.
#include "tools/report/sections.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tools/analysis/audit_output.hpp"
#include "tools/analysis/comparison_output.hpp"

namespace brpsim {

void add_difference_sections(const ReportSource& source, std::vector<Section>& sections) {
  if (source.comparison.cases.size() < 2) return;
  Section& section = sections.emplace_back(Section{"Differences from " + source.baseline().name});
  section.text.paragraph(
      "Every case met the same forecast errors, so differences are taken within each replication. Whiskers are 95% "
      "intervals.");
  std::vector<const char*> names{"brp_cost", "abs_system_imbalance_mw", "balancing_cost", "price_short"};
  if (all_have_system_cost(source.comparison.cases)) names.insert(names.begin(), "system_cost");
  for (const char* name : names) {
    const Measure& measure = source.baseline().metric(name);
    section.charts.push_back(bars_by_case(
        source, "Difference in " + axis_label(measure).substr(0, axis_label(measure).rfind(" (")),
        "difference in " + axis_label(measure), [&](const CaseResult& result) {
          return &result == &source.baseline() ? std::nullopt
                                               : difference_from(source.baseline().metrics, result.metric(name));
        }));
  }
}

void add_payer_section(const ReportSource& source, std::vector<Section>& sections) {
  Section& section = sections.emplace_back(Section{"Who pays under each design"});
  if (all_have_system_cost(source.comparison.cases)) {
    std::vector<CaseResult> shown;
    for (const CaseResult* result : source.shown) shown.push_back(*result);
    section.text.paragraph("What each gains (+) or loses (-) against a round without imbalance, in " +
                           source.baseline().metric("system_cost").unit +
                           " a round. Together they lose the cost to society.");
    section.text.table(stakes_table(shown));
  }
  Chart by_group{Chart::Kind::bars, "Imbalance cost by group", "group",
                 "cost (" + source.baseline().metric("price_short").unit + " of portfolio)"};
  for (std::size_t g = 0; g < std::min(2 * most_groups, source.baseline().groups.size()); ++g)
    by_group.rows.push_back(source.baseline().groups[g].name);
  for (const CaseResult* result : source.shown) {
    ChartSeries& series = by_group.series.emplace_back(source.series_for(*result));
    for (std::size_t g = 0; g < std::min(by_group.rows.size(), result->groups.size()); ++g) {
      if (const Measure* cost = find_measure(result->groups[g].measures, "cost_per_mwh"))
        series.add(static_cast<double>(g), cost->estimate);
    }
  }
  section.charts = {by_group,
                    bars_by_case(source, "What the operator keeps", axis_label(source.baseline().metric("tso_balance")),
                                 [](const CaseResult& result) { return result.metric("tso_balance").estimate; })};
}

Section audit_section(const ReportSource& source, const Audit& audit) {
  const auto gap_of = [&](const CaseResult& result) -> std::optional<Estimate> {
    const auto found = std::ranges::find(audit.cases, result.name, &CaseAudit::name);
    return found == audit.cases.end() ? std::nullopt : std::optional(found->nash_gap);
  };
  return {"Is it an equilibrium?",
          describe_deviations(audit),
          {bars_by_case(source, "What BRPs could still gain by deviating",
                        "nash_gap (" + audit.currency + " per round)", gap_of)}};
}

}  // namespace brpsim
