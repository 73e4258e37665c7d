// Which design does best by other measures than the cost to society.
#include <fmt/format.h>

#include <algorithm>

#include "tools/output/numbers.hpp"
#include "tools/report/sections.hpp"

namespace brpsim {
namespace {

using Pick = std::function<const Measure*(const CaseResult&)>;

// "X. It is 12 EUR below Y (95% interval 10 to 14)."
std::string lowest(const std::vector<CaseResult>& cases, const Pick& pick, const std::string& per) {
  std::vector<const CaseResult*> order;
  std::vector<Estimate> estimates;
  for (const CaseResult& result : cases) {
    if (pick(result) == nullptr) continue;
    order.push_back(&result);
    estimates.push_back(pick(result)->estimate);
  }
  std::ranges::stable_sort(order, {}, [&](const CaseResult* result) { return pick(*result)->estimate.mean; });
  const Measure& best = *pick(*order.front());
  const NumberFormat format(estimates);
  std::string text =
      fmt::format("“{}”, at {} {}{}.", order.front()->name, format.plus_minus(best.estimate), best.unit, per);
  if (best.values.size() == 1 && order.size() > 1) {
    return text + fmt::format(" Next is “{}”, at {}; one replication cannot show whether the gap is chance.",
                              order[1]->name, format.plain(pick(*order[1])->estimate.mean));
  }
  std::vector<std::string> alike;
  const auto gap_to = [&](const CaseResult* other) { return estimate_difference(pick(*other)->values, best.values); };
  for (std::size_t i = 1; i < order.size(); ++i) {
    if (!format.is_clear(gap_to(order[i]))) alike.push_back(order[i]->name);
  }
  if (!alike.empty()) text += fmt::format(" It cannot be told apart from {}.", some_of(alike));
  const auto next = std::find_if(order.begin() + 1, order.end(),
                                 [&](const CaseResult* other) { return format.is_clear(gap_to(other)); });
  if (next == order.end()) return text;
  text += fmt::format(" It is {} below “{}” (95% interval {})", format.plain(gap_to(*next).mean), (*next)->name,
                      format.interval(gap_to(*next)));
  return text + (*next == order.back() ? "."
                                       : fmt::format(", and {} below the highest, “{}”.",
                                                     format.plain(gap_to(order.back()).mean), order.back()->name));
}

std::string operator_sentence(const std::vector<CaseResult>& cases) {
  std::vector<std::string> gains;
  std::vector<std::string> loses;
  for (const CaseResult& result : cases) {
    const Estimate& balance = result.metric("tso_balance").estimate;
    if (std::abs(balance.mean) > 1e-6 && (balance.excludes_zero() || result.replications == 1))
      (balance.mean > 0 ? gains : loses).push_back(result.name);
  }
  if (gains.empty() && loses.empty()) return "The operator's balance cannot be told from zero in any case.";
  return (gains.empty() ? "" : "The operator keeps a surplus under " + some_of(gains) + ". ") +
         (loses.empty() ? ""
                        : "The operator runs a deficit under " + some_of(loses) + ", which someone else must cover.");
}

// Designs are ranked with all else equal: at the baseline's sweep point and with its learner.
std::vector<CaseResult> rivals_of_baseline(const ReportSource& source) {
  std::vector<CaseResult> rivals;
  std::ranges::copy_if(source.comparison.cases, std::back_inserter(rivals), [&](const CaseResult& result) {
    return result.point == source.baseline().point && result.learner == source.baseline().learner;
  });
  return rivals;
}

}  // namespace

Section findings_section(const ReportSource& source) {
  const std::vector<CaseResult>& all = source.comparison.cases;
  const std::vector<CaseResult> rivals = rivals_of_baseline(source);
  const std::vector<CaseResult>& cases = rivals.size() > 1 ? rivals : all;
  const auto metric = [](const char* name) {
    return [name](const CaseResult& result) { return &result.metric(name); };
  };
  Section section{"Best by other measures"};
  Document& text = section.text;
  if (rivals.size() < all.size()) {
    text.paragraph(rivals.size() > 1 ? "Designs are compared here with the learner and swept values of “" +
                                           source.baseline().name + "”."
                                     : "These cases share one design, and differ in their learner or swept values.");
  }
  const auto add_if_measured = [&](const char* name, const char* opening, const char* ending) {
    if (find_measure(source.baseline().metrics, name) != nullptr)
      text.paragraph(opening + lowest(cases, metric(name), ending));
  };
  add_if_measured("trader_profit", "Cross-border traders earn least under ", " a round");
  add_if_measured("reserve_excess_mw", "The imbalance exceeds the reserves least under ", " on average");
  add_if_measured("total_balancing_cost", "Balancing all zones is cheapest under ", " a round");
  if (find_measure(source.baseline().metrics, "total_balancing_cost") != nullptr)
    text.paragraph("What follows is of the first zone, and its imbalance is taken before netting.");
  text.paragraph((cases.size() > 1 ? "Cheapest for the BRPs as a whole is " : "The BRPs' cost is measured under ") +
                 lowest(cases, metric("brp_cost"), " a round"));
  const std::vector<GroupResult>& groups = source.baseline().groups;
  for (std::size_t g = 0; cases.size() > 1 && groups.size() > 1 && g < std::min<std::size_t>(groups.size(), 6); ++g) {
    const auto of_group = [&](const CaseResult& result) -> const Measure* {
      const auto group = std::ranges::find(result.groups, groups[g].name, &GroupResult::name);
      return group == result.groups.end() ? nullptr : find_measure(group->measures, "cost");
    };
    text.paragraph(fmt::format("For one BRP of the group “{}”, the cheapest is {}", groups[g].name,
                               lowest(cases, of_group, " a round")));
  }
  text.paragraph("The system imbalance is smallest under " +
                 lowest(cases, metric("abs_system_imbalance_mw"), " on average"));
  text.paragraph(operator_sentence(cases));
  return section;
}

}  // namespace brpsim
