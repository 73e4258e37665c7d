#include "tools/analysis/result_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "tools/analysis/rankings.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

Check settled_check(const Convergence& found) {
  using enum Convergence::Status;
  if (found.status == settled) return Check::passed();
  if (found.status == too_short) return Check::skipped("too few rounds are measured to tell", "run more rounds");
  if (found.status == driven)
    return Check::skipped("the results moved, but so did the scenario's inputs",
                          "measure a steady stretch with --window");
  return Check::raised(
      fmt::format(
          "metrics had not settled after the burn-in: {} still moved by {:+.3g}, so the figures are provisional",
          found.quantity, found.drift.mean),
      fmt::format("try --set burn_in={} --set rounds={}", found.suggested_burn_in, found.suggested_rounds));
}

Check redispatch_check(const CaseResult& result) {
  constexpr std::string_view prefix = "unrelieved_mw:";
  std::vector<std::string> lines;
  for (const Measure& measure : result.metrics) {
    if (const std::size_t at = measure.name.find(prefix); at != std::string::npos && measure.estimate.mean > 0)
      lines.push_back(fmt::format("the line from {} (a mean of {} MW)", measure.name.substr(at + prefix.size()),
                                  format_amount(measure.estimate.mean)));
  }
  if (lines.empty()) return Check::passed();
  return Check::raised("generators could not relieve " + in_a_list(lines) +
                           ", so load was shed or infeed curtailed, which system_cost counts at the price cap or floor",
                       "raise its 'limit_mw', or add generators that can move");
}

Check ladder_check(const CaseResult& result) {
  const double rounds = static_cast<double>(result.rounds) * static_cast<double>(result.replications);
  std::vector<std::string> places;
  const auto add = [&](std::int64_t used_up, const std::string& where) {
    if (used_up == 0) return;
    const auto count = static_cast<double>(used_up);
    places.push_back(fmt::format("{} of {} ({}){}", format_count(count), counted(rounds, "round"),
                                 format_percent(count / rounds), where));
  };
  add(result.unserved_rounds, "");
  for (const auto& [zone, used_up] : result.unserved_rounds_elsewhere) add(used_up, " in " + zone);
  if (places.empty()) return redispatch_check(result);
  return Check::raised(
      fmt::format("the ladder was used up in {}, which left imbalance unserved and adds to system_cost",
                  fmt::join(places, " and ")),
      "add bids if that is not meant");
}

void check_rankings(std::vector<CaseResult>& cases) {
  const std::vector<Ranking> rankings = rank_designs(cases, {cost_to_society(cases)});
  const bool has_rivals =
      std::ranges::any_of(cases, [&](const CaseResult& other) { return other.design != cases.front().design; });
  std::map<std::pair<std::vector<std::string>, std::string>, const Ranking*> flips;
  for (const Ranking& ranking : rankings) {
    if (!ranking.flip_matters) continue;
    for (const std::string& design : {ranking.lower, ranking.higher})
      flips.try_emplace({ranking.point, design}, &ranking);
  }
  for (CaseResult& result : cases) {
    Check check;
    const auto flip = flips.find({result.point, result.design});
    if (flip != flips.end()) {
      const Ranking& ranking = *flip->second;
      check = Check::raised(
          fmt::format(
              "the ranking depends on the learner: '{}' costs society less than '{}' under {}, but more under {}",
              ranking.lower, ranking.higher, some_of(ranking.agreeing), some_of(ranking.opposing)),
          "rely on the learners that come near an equilibrium, such as best_response");
    } else if (!has_rivals) {
      check = Check::passed("there is only one design");
    } else {
      check = rankings.empty() ? Check::skipped("only one way of learning was tried", "list several under 'learners'")
                               : Check::passed();
    }
    result.checks.set(CheckKind::ranking, std::move(check));
  }
}

std::string what_differs(const CaseResult& one, const CaseResult& other, const std::vector<std::string>& sweep_keys) {
  std::vector<std::string> parts;
  if (one.design != other.design) parts.emplace_back("their designs");
  if (one.learner != other.learner) parts.emplace_back("their learners");
  for (std::size_t key = 0; key < one.point.size(); ++key) {
    if (one.point[key] != other.point.at(key)) parts.push_back("'" + sweep_keys.at(key) + "'");
  }
  return parts.empty() ? "their scenarios" : in_a_list(parts);
}

void check_for_twins(Comparison& comparison) {
  std::map<std::string, CaseResult*> by_results;
  for (CaseResult& result : comparison.cases) result.checks.set(CheckKind::identical, Check::passed());
  for (CaseResult& result : comparison.cases) {
    std::string means;
    for (const Measure& metric : result.metrics) means += fmt::format("{:.12g} ", metric.estimate.mean);
    const auto [first, is_new] = by_results.try_emplace(std::to_string(std::hash<std::string>()(means)), &result);
    if (is_new) continue;
    CaseResult& twin = *first->second;
    const auto twin_of = [&](const CaseResult& other) {
      return Check::raised(
          fmt::format("the results are identical to those of '{}', so the difference in {} changes nothing here",
                      other.name, what_differs(result, twin, comparison.sweep_keys)),
          "drop one of them, or change the market so that the difference applies");
    };
    result.checks.set(CheckKind::identical, twin_of(twin));
    if (!twin.checks[CheckKind::identical].is_raised()) twin.checks.set(CheckKind::identical, twin_of(result));
  }
}

std::string in_words(const Check& check) { return check.message + (check.fix.empty() ? "" : "; " + check.fix); }

std::string cases_in_words(const std::vector<std::string>& names, std::size_t of_all) {
  constexpr std::size_t most = 4;
  return names.size() == of_all && of_all > 1 ? "every case" : some_of(names, most);
}

// Of the cases with this status, it quotes the first.
std::string summary_of(const Comparison& comparison, CheckKind kind, Check::Status status) {
  std::vector<std::string> alike;
  std::vector<std::string> others;
  const Check* quoted = nullptr;
  for (const CaseResult& result : comparison.cases) {
    const Check& check = result.checks[kind];
    if (check.status != status) continue;
    if (quoted == nullptr) quoted = &check;
    (check.message == quoted->message ? alike : others).push_back(result.name);
  }
  if (quoted == nullptr) return "";
  const std::size_t all = comparison.cases.size();
  std::string text = quoted->message.empty() ? name_of(kind).when_passed : in_words(*quoted);
  text = alike.size() == all ? capitalised(text) + "." : fmt::format("In {}, {}.", cases_in_words(alike, all), text);
  if (others.empty()) return text;
  return text + fmt::format(" The same goes for {}.", alike.size() + others.size() == all && others.size() > 2
                                                          ? "the other cases"
                                                          : cases_in_words(others, all));
}

}  // namespace

void check_results(Comparison& comparison) {
  for (CaseResult& result : comparison.cases) {
    result.checks.set(CheckKind::settled, settled_check(result.convergence));
    result.checks.set(CheckKind::ladder, ladder_check(result));
  }
  check_rankings(comparison.cases);
  check_for_twins(comparison);
}

std::vector<std::string> check_warnings(const Comparison& comparison) {
  std::vector<std::string> warnings;
  for (const CheckKind kind : all_check_kinds()) {
    std::vector<std::string> texts;
    std::map<std::string, std::vector<std::string>> cases;
    for (const CaseResult& result : comparison.cases) {
      if (!result.checks[kind].is_raised()) continue;
      const std::string text = in_words(result.checks[kind]);
      if (!cases.contains(text)) texts.push_back(text);
      cases[text].push_back(result.name);
    }
    for (const std::string& text : texts) warnings.push_back(some_of(cases[text]) + ": " + text);
  }
  return warnings;
}

std::vector<std::string> raised_checks(const Comparison& comparison) {
  std::vector<std::string> sentences;
  for (const CheckKind kind : all_check_kinds()) {
    if (std::string text = summary_of(comparison, kind, Check::Status::warning); !text.empty())
      sentences.push_back(std::move(text));
  }
  return sentences;
}

TextTable checks_table(const Comparison& comparison) {
  using enum Check::Status;
  TextTable table{{"check", "result", "what it means, and what to change"}, {}, 3};
  for (const CheckKind kind : all_check_kinds()) {
    for (const auto& [status, word] :
         {std::pair(warning, "NO"), std::pair(not_checked, "not checked"), std::pair(ok, "yes")}) {
      const std::string text = summary_of(comparison, kind, status);
      if (text.empty()) continue;
      table.rows.push_back({name_of(kind).question, word, text});
      break;
    }
  }
  return table;
}

}  // namespace brpsim
