// The audit's answer in a few sentences.
#include <fmt/format.h>

#include <algorithm>

#include "tools/analysis/audit_output.hpp"
#include "tools/analysis/comparison.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

Estimate in_a_year(const Estimate& per_round, const CaseAudit& result) {
  return {per_round.mean * result.rounds_a_year, per_round.low * result.rounds_a_year,
          per_round.high * result.rounds_a_year};
}

const StrategyVerdict* best_paid(const CaseAudit& result) {
  const std::vector<StrategyVerdict>& all = result.strategies.verdicts;
  const auto best = std::ranges::max_element(all, {}, [](const StrategyVerdict& verdict) { return verdict.gain.mean; });
  return best != all.end() && best->gain.mean > 1e-9 && !(best->gain.low <= 0) ? &*best : nullptr;
}

std::string gap_sentences(const Audit& audit) {
  const CaseAudit& worst = *std::ranges::max_element(
      audit.cases, {}, [](const CaseAudit& result) { return result.nash_gap.mean * result.rounds_a_year; });
  const Estimate gap = in_a_year(worst.nash_gap, worst);
  if (!(gap.mean > 0) || gap.low <= 0)
    return "No party was found to gain clearly by leaving its policy, so this looks like an equilibrium.";
  const bool is_small = std::ranges::all_of(
      audit.cases, [](const CaseAudit& result) { return result.nash_gap_share() < share_that_matters; });
  std::string text =
      fmt::format("{} Under '{}'{}, the parties could still gain {} a year in all by leaving their policies{}.",
                  is_small ? "This is close to an equilibrium." : "This is not an equilibrium.", worst.name,
                  audit.cases.size() > 1 ? ", where the gap is widest" : "", format_money(gap.mean, audit.currency),
                  interval_in_brackets(gap));
  if (!std::isnan(worst.nash_gap_share()))
    text += fmt::format(" That is {} of the cost to society{}.", format_percent(worst.nash_gap_share()),
                        is_small ? ", which is too small to matter" : "");
  const GroupAudit& group =
      *std::ranges::max_element(worst.groups, {}, [](const GroupAudit& own) { return own.gain.mean; });
  if (is_small || !group.gains_clearly) return text;
  return text + fmt::format(" One of '{}' gains most, {} a year, if it {}.", group.name,
                            format_money(group.gain.mean * worst.rounds_a_year, audit.currency), group.best_deviation);
}

}  // namespace

std::string gaming_sentences(const Audit& audit) {
  const auto pay = [](const CaseAudit& result) {
    return best_paid(result) == nullptr ? 0 : best_paid(result)->gain.mean * result.rounds_a_year;
  };
  const CaseAudit& worst = *std::ranges::max_element(audit.cases, {}, pay);
  const StrategyVerdict* best = best_paid(worst);
  if (best == nullptr) return "None of the gaming strategies that were tried clearly pays.";
  const double added = best->system_cost.mean * worst.rounds_a_year;
  return fmt::format("The best-paid strategy is '{}' under '{}'. It earns {} a year, and {} the cost to society by {}.",
                     best->name, worst.name, format_money(pay(worst), audit.currency), added > 0 ? "raises" : "lowers",
                     format_money(std::abs(added), audit.currency));
}

Document summarise(const Audit& audit) {
  const bool has_strategies = !audit.cases.front().strategies.verdicts.empty();
  Document document;
  document.paragraph(gap_sentences(audit));
  if (has_strategies) document.paragraph(gaming_sentences(audit));
  const bool has_caution = std::ranges::any_of(audit.cases.front().groups, &GroupAudit::is_risk_averse);
  document.paragraph(std::string("Each gain is of one party while all others keep their policies, and only what was "
                                 "tried counts, so the true gains may be larger.") +
                     (has_caution ? " Some groups are risk-averse, and leave expected money on purpose." : ""));
  std::vector<double> sizes;
  for (const CaseAudit& result : audit.cases) sizes.push_back(result.nash_gap.mean * result.rounds_a_year);
  const MoneyColumn money(sizes, audit.currency);
  TextTable table{{money.unit() + " a year", "nash_gap", "95% interval", "of cost to society"}};
  if (has_strategies) table.header.insert(table.header.end(), {"best-paid strategy", "earns"});
  for (const CaseAudit& result : audit.cases) {
    const Estimate gap = in_a_year(result.nash_gap, result);
    const StrategyVerdict* best = best_paid(result);
    table.rows.push_back({result.name, money.plain(gap.mean), money.interval(gap),
                          format_percent(result.nash_gap_share()), best != nullptr ? best->name : "none",
                          best != nullptr ? money.plain(best->gain.mean * result.rounds_a_year) : ""});
    table.rows.back().resize(table.header.size());
  }
  document.table(table);
  return document;
}

}  // namespace brpsim
