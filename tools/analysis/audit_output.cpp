#include "tools/analysis/audit_output.hpp"

#include <fmt/format.h>

#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {

Document describe(const Audit& audit) {
  std::vector<Estimate> gaps;
  std::vector<Estimate> gains;
  for (const CaseAudit& result : audit.cases) {
    gaps.push_back(result.nash_gap);
    for (const GroupAudit& group : result.groups) gains.push_back(group.gain);
  }
  const NumberFormat gap_format(gaps);
  const NumberFormat gain_format(gains);
  const NumberFormat position_format(4);
  TextTable totals{{"case", "nash_gap", "95% interval", "brp_cost", "sample rounds"}};
  TextTable groups{{"case", "group", "position", "best", "searched", "cost", "gain", "95% interval"}, {}, 2};
  for (const CaseAudit& result : audit.cases) {
    totals.rows.push_back({result.name, gap_format.plain(result.nash_gap.mean), gap_format.interval(result.nash_gap),
                           gap_format.plain(result.brp_cost.mean), format_count(static_cast<double>(result.rounds))});
    for (const GroupAudit& group : result.groups) {
      groups.rows.push_back(
          {result.name, group.name, position_format.plain(group.position), position_format.plain(group.best_position),
           fmt::format("{:.3g} to {:.3g}", group.lowest, group.highest), gain_format.plain(group.cost.mean),
           gain_format.plain(group.gain.mean), gain_format.interval(group.gain)});
    }
  }
  Document document;
  document.heading(
      fmt::format("What one BRP would gain by moving to its best position ({} per round)", audit.currency));
  document.table(groups);
  document.heading(
      fmt::format("nash_gap: those gains summed over all BRPs; 0 at an equilibrium ({} per round)", audit.currency));
  document.table(totals);
  document.paragraph(
      "Positions are fractions of size, averaged over the BRPs audited. Each deviation is chosen on one sample and "
      "valued on another.");
  return document;
}

Value as_json(const Audit& audit) {
  const auto group_json = [](const GroupAudit& group) {
    return json_object({{"best_position", group.best_position},
                        {"gain", group.gain},
                        {"position", group.position},
                        {"cost", group.cost},
                        {"count", group.count},
                        {"searched", std::vector<double>{group.lowest, group.highest}}});
  };
  const auto case_json = [&](const CaseAudit& result) {
    return json_object({{"name", result.name},
                        {"nash_gap", result.nash_gap},
                        {"rounds", result.rounds},
                        {"groups", json_by_name(result.groups, group_json)}});
  };
  return json_object({{"currency", audit.currency}, {"cases", json_list(audit.cases, case_json)}});
}

}  // namespace brpsim
