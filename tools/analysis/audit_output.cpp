#include "tools/analysis/audit_output.hpp"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/format.h>

#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

// With its interval, because price spikes can leave a sample unable to tell 1% from 10%.
std::string share_of_system_cost(const CaseAudit& result) {
  if (std::isnan(result.nash_gap_share())) return "";
  const double half_width = result.nash_gap.half_width() / result.system_cost;
  return fmt::format("{:.2f}%", 100 * result.nash_gap_share()) +
         (half_width > 0 ? fmt::format(" ± {:.2f}", 100 * half_width) : "");
}

void note_risk_aversion(const Audit& audit, Document& document) {
  std::set<std::string> averse;
  for (const CaseAudit& result : audit.cases) {
    for (const GroupAudit& group : result.groups) {
      if (group.is_risk_averse) averse.insert(group.name);
    }
  }
  if (averse.empty()) return;
  document.paragraph(fmt::format(
      "Gains are expected money, and these groups are risk-averse: {}. They leave some on purpose, so their gain does "
      "not show that they are off their equilibrium.",
      fmt::join(averse, ", ")));
}

}  // namespace

Document describe_deviations(const Audit& audit) {
  std::vector<Estimate> gaps;
  std::vector<Estimate> gains;
  for (const CaseAudit& result : audit.cases) {
    gaps.push_back(result.nash_gap);
    for (const GroupAudit& group : result.groups) gains.push_back(group.gain);
  }
  const NumberFormat gap_format(gaps);
  const NumberFormat gain_format(gains);
  const NumberFormat position_format(4);
  TextTable totals{{"case", "nash_gap", "95% interval", "of system_cost", "brp_cost", "sample rounds"}};
  TextTable groups{
      {"case", "group", "position", "best constant", "searched", "cost", "constant gain", "gain", "95% interval"},
      {},
      2};
  TextTable deviations{{"case", "group", "the best deviation"}, {}, 3};
  for (const CaseAudit& result : audit.cases) {
    totals.rows.push_back({result.name, gap_format.plain(result.nash_gap.mean), gap_format.interval(result.nash_gap),
                           share_of_system_cost(result), gap_format.plain(result.brp_cost.mean),
                           format_count(static_cast<double>(result.rounds))});
    for (const GroupAudit& group : result.groups) {
      groups.rows.push_back({result.name, group.is_brp ? group.name : group.name + " (" + group.choice + ")",
                             position_format.plain(group.position), position_format.plain(group.best_position),
                             fmt::format("{:.3g} to {:.3g}", group.lowest, group.highest),
                             gain_format.plain(group.cost.mean), gain_format.plain(group.constant_gain.mean),
                             gain_format.plain(group.gain.mean), gain_format.interval(group.gain)});
      if (group.gains_clearly) deviations.rows.push_back({result.name, group.name, group.best_deviation});
    }
  }
  const bool only_brps = std::ranges::all_of(audit.cases.front().groups, &GroupAudit::is_brp);
  const char* party = only_brps ? "BRP" : "party";
  Document document;
  document.heading(fmt::format("What one {} would gain by leaving its policy for the best one found ({} per round)",
                               party, audit.currency));
  document.table(groups);
  if (!deviations.rows.empty()) {
    document.heading(fmt::format("What such a {} would do", party));
    document.table(deviations);
  }
  document.heading(fmt::format("nash_gap: those gains summed over all {}; 0 at an equilibrium ({} per round)",
                               only_brps ? "BRPs" : "parties", audit.currency));
  document.table(totals);
  document.paragraph(
      "Positions are fractions of size, averaged over the BRPs audited. The gain counts positions that depend on "
      "what a BRP knows, and the constant gain only those that never change. Each deviation is chosen on one sample "
      "and valued on another, so a gain near 0 can be negative.");
  note_risk_aversion(audit, document);
  if (!only_brps)
    document.paragraph(
        "Other parties' choices are in their own units, and a profit is a negative cost. Only constant ones are "
        "tried. A hedger's gain is in utility, at the forward price that came about. A retailer's is in the profit "
        "that would last once customers had "
        "moved.");
  if (const std::vector<std::string>& given = audit.cases.front().not_searched; !given.empty())
    document.paragraph(
        fmt::format("Not in the gap, because they have no 'options' to try: {}.", fmt::join(given, ", ")));
  return document;
}

Document describe_strategies(const Audit& audit) {
  TextTable table{{"case", "strategy", "gain", "system_cost", "balancing_cost", "brp_cost",
                   "beyond reserves (% of time)", "worst step (MW)"},
                  {},
                  2};
  // One format for a whole column.
  const auto column = [&](Estimate StrategyVerdict::*change, double factor = 1) {
    const auto scaled = [=](const StrategyVerdict& verdict) {
      const Estimate& own = verdict.*change;
      return Estimate{factor * own.mean, factor * own.low, factor * own.high};
    };
    std::vector<Estimate> all;
    for (const CaseAudit& result : audit.cases)
      std::ranges::transform(result.strategies.verdicts, std::back_inserter(all), scaled);
    return [scaled, format = NumberFormat(all)](const StrategyVerdict& verdict) {
      return format.plus_minus(scaled(verdict));
    };
  };
  const std::array columns{column(&StrategyVerdict::gain),
                           column(&StrategyVerdict::system_cost),
                           column(&StrategyVerdict::balancing_cost),
                           column(&StrategyVerdict::brp_cost),
                           column(&StrategyVerdict::reserve_exceeded_share, 100),
                           column(&StrategyVerdict::largest_imbalance_mw)};
  bool has_probes = false;
  for (const CaseAudit& result : audit.cases) {
    for (const StrategyVerdict& verdict : result.strategies.verdicts) {
      table.rows.push_back({result.name, verdict.name});
      for (const auto& shown : columns) table.rows.back().push_back(shown(verdict));
      has_probes |= verdict.is_probe;
    }
  }
  Document document;
  if (table.rows.empty()) return document;
  document.heading(fmt::format("What each strategy gains over behaving, and what it adds for the system ({} per round)",
                               audit.currency));
  document.table(table);
  const StrategyRanking& first = audit.cases.front().strategies;
  if (has_probes)
    document.paragraph(fmt::format(
        "A probe is one party of {} MW with default settings, for a type that the scenario lacks.", first.probe_mw));
  if (!first.untried.empty()) document.paragraph(fmt::format("Not tried. {}.", fmt::join(first.untried, "; ")));
  return document;
}

Document describe(const Audit& audit) {
  Document document = describe_deviations(audit);
  std::ranges::move(describe_strategies(audit).blocks, std::back_inserter(document.blocks));
  return document;
}

Value as_json(const Audit& audit) {
  const auto group_json = [](const GroupAudit& group) {
    Value responses = Value::record();
    for (std::size_t k = 0; k < observed_names.size() && group.is_brp; ++k) {
      const auto figure = static_cast<Observed>(k);
      if (group.policy.sd_of(figure) == 0) continue;
      add_field(responses, {std::string(observed_names[k]), json_object({{"policy", group.policy.response_to(figure)},
                                                                         {"best", group.best.response_to(figure)}})});
    }
    return json_object({{"best_position", group.best_position},
                        {"gain", group.gain},
                        {"constant_gain", group.constant_gain},
                        {"risk_averse", group.is_risk_averse},
                        {"best_deviation", group.best_deviation},
                        {"responses", responses},
                        {"position", group.position},
                        {"cost", group.cost},
                        {"count", group.count},
                        {"choice", group.choice},
                        {"searched", std::vector<double>{group.lowest, group.highest}}});
  };
  const auto strategy_json = [](const StrategyVerdict& verdict) {
    return json_object({{"name", verdict.name},
                        {"type", verdict.type},
                        {"probe", verdict.is_probe},
                        {"gain", verdict.gain},
                        {"system_cost", verdict.system_cost},
                        {"balancing_cost", verdict.balancing_cost},
                        {"brp_cost", verdict.brp_cost},
                        {"reserve_exceeded_share", verdict.reserve_exceeded_share},
                        {"largest_imbalance_mw", verdict.largest_imbalance_mw}});
  };
  const auto case_json = [&](const CaseAudit& result) {
    std::vector<GroupAudit> brps;
    std::ranges::copy_if(result.groups, std::back_inserter(brps), &GroupAudit::is_brp);
    return json_object({{"name", result.name},
                        {"nash_gap", result.nash_gap},
                        {"rounds", result.rounds},
                        {"brp_nash_gap", result.brp_nash_gap},
                        {"constant_nash_gap", result.constant_nash_gap},
                        {"system_cost", result.system_cost},
                        {"nash_gap_share", result.nash_gap_share()},
                        {"groups", json_by_name(brps, group_json)},
                        {"decisions", json_by_name(result.groups, group_json)},
                        {"decisions_not_searched", result.not_searched},
                        {"strategies", json_list(result.strategies.verdicts, strategy_json)},
                        {"strategies_untried", result.strategies.untried},
                        {"probe_mw", result.strategies.probe_mw}});
  };
  return json_object({{"currency", audit.currency}, {"cases", json_list(audit.cases, case_json)}});
}

}  // namespace brpsim
