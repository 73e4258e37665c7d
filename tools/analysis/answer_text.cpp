#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "tools/analysis/answer.hpp"
#include "tools/analysis/result_checks.hpp"
#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

constexpr const char* imbalance = "abs_system_imbalance_mw";

std::string named(const Answer& answer, std::size_t contender) { return "'" + answer.contenders[contender].name + "'"; }

bool has_zones(const Answer& answer) { return answer.metric.starts_with("total_"); }

std::string scope_sentence(const Comparison& comparison, const Answer& answer) {
  const std::vector<const CaseResult*>& points = answer.contenders[answer.best].cases;
  std::string text;
  if (!answer.metric.ends_with("system_cost"))
    text += " This log lacks the cost to society, so the operator's balancing cost stands in for it.";
  if (answer.best_cost.mean < 0)
    text += " A cost below 0 means that energy comes more cheaply than at the day-ahead price, as through imports.";
  if (!answer.learner.empty()) text += fmt::format(" These figures are for the learner '{}'.", answer.learner);
  if (points.size() < 2) return text;
  std::size_t wins = 0;
  for (std::size_t point = 0; point < points.size(); ++point) {
    const auto cost_of = [&](const Contender& other) {
      return other.cases[point]->metric(answer.metric).estimate.mean;
    };
    const double own = cost_of(answer.contenders[answer.best]);
    wins +=
        std::ranges::all_of(answer.contenders, [&](const Contender& other) { return cost_of(other) >= own; }) ? 1 : 0;
  }
  return text +
         fmt::format(" The figures are means over the {} points of the sweep of {}, and {} is cheapest at {} of them.",
                     format_count(static_cast<double>(points.size())), in_a_list(comparison.sweep_keys),
                     named(answer, answer.best),
                     wins == points.size() ? "all" : format_count(static_cast<double>(wins)));
}

std::string cost_sentences(const Answer& answer) {
  using enum Answer::Verdict;
  const std::string best = named(answer, answer.best);
  const std::string rival = named(answer, answer.rival) + (answer.rival == answer.baseline ? "" : ", the next best");
  const std::string society = has_zones(answer) ? "society in all zones" : "society";
  const std::string cost = format_money(answer.best_cost.mean, answer.currency);
  if (answer.verdict == alone)
    return fmt::format("Under {}, balancing costs {} {} a year{}.", best, society, cost,
                       interval_in_brackets(answer.best_cost));
  const std::string share =
      std::isnan(answer.saving_share.mean) ? "" : ", or " + format_percent(answer.saving_share.mean) + ",";
  const std::string gap = fmt::format("{} a year{} less than {}{}", format_money(answer.saving.mean, answer.currency),
                                      share, rival, interval_in_brackets(answer.saving));
  std::string text =
      answer.verdict == unclear
          ? fmt::format("No design is clearly cheapest for {}. {} costs {} a year, which is {}: that could be chance.",
                        society, best, cost, gap)
          : fmt::format("{} costs {} least: {} a year. That is {}.", best, society, cost, gap);
  if (answer.saving.mean == 0)
    text = fmt::format("{} and {} cost {} the same: {} a year.", best, named(answer, answer.rival), society, cost);
  if (answer.verdict == too_small) text += " The difference is beyond chance, but too small to matter.";
  if (answer.verdict == untested) text += " One replication cannot show whether that is chance.";
  std::size_t dearest = answer.best;
  for (std::size_t index = 0; index < answer.contenders.size(); ++index) {
    if (answer.mean(index, answer.metric).mean > answer.mean(dearest, answer.metric).mean) dearest = index;
  }
  if (dearest == answer.best || dearest == answer.rival) return text;
  return text + fmt::format(" The dearest is {}, at {} a year.", named(answer, dearest),
                            format_money(answer.mean(dearest, answer.metric).mean, answer.currency));
}

std::string imbalance_sentence(const Answer& answer) {
  const double after = answer.mean(answer.best, imbalance).mean;
  const double before = answer.mean(answer.rival, imbalance).mean;
  const std::string opening = fmt::format("The {} imbalance is {} MW on average",
                                          has_zones(answer) ? "first zone's" : "system", format_amount(after));
  if (answer.best == answer.rival) return opening + ".";
  const Estimate change = estimate_difference(answer.contenders[answer.best].values(imbalance),
                                              answer.contenders[answer.rival].values(imbalance));
  if (std::abs(change.mean) < 5e-3 * before || before == 0 || change.half_width() > std::abs(change.mean))
    return fmt::format("{} under {}, and about the same under {}.", opening, named(answer, answer.best),
                       named(answer, answer.rival));
  return fmt::format("{} under {}, which is {} {} than the {} MW under {}.", opening, named(answer, answer.best),
                     format_percent(std::abs(change.mean) / before), change.mean < 0 ? "less" : "more",
                     format_amount(before), named(answer, answer.rival));
}

// The cost to society puts no price on running out of reserves, so the cheapest design can be the least secure.
std::string security_sentence(const Answer& answer) {
  constexpr const char* beyond = "reserve_exceeded_share";
  const auto lacks_it = [&](const Contender& contender) {
    return find_measure(contender.cases.front()->metrics, beyond) == nullptr;
  };
  if (std::ranges::any_of(answer.contenders, lacks_it)) return "";
  std::size_t safest = answer.best;
  for (std::size_t index = 0; index < answer.contenders.size(); ++index) {
    if (answer.mean(index, beyond).mean < answer.mean(safest, beyond).mean) safest = index;
  }
  if (answer.mean(answer.best, beyond).mean <= 1.1 * answer.mean(safest, beyond).mean + 1e-4) return "";
  return fmt::format(
      " But {} is not the most secure: the imbalance exceeds the reserves {} of the time, against {} under {}. The "
      "cost to society puts no price on that risk.",
      named(answer, answer.best), format_percent(answer.mean(answer.best, beyond).mean),
      format_percent(answer.mean(safest, beyond).mean), named(answer, safest));
}

// The largest first. Those that are lost in chance or in the others' size are left out.
std::string parties_that(const Answer& answer, double sign) {
  constexpr std::size_t most = 3;
  double largest = 0;
  for (const YearlyChange& change : answer.changes) largest = std::max(largest, std::abs(change.gain.mean));
  std::vector<YearlyChange> own;
  std::ranges::copy_if(answer.changes, std::back_inserter(own), [&](const YearlyChange& change) {
    return sign * change.gain.mean > std::max(0.01 * largest, 0.5) &&
           !(change.gain.half_width() > std::abs(change.gain.mean));
  });
  std::ranges::stable_sort(own, {}, [&](const YearlyChange& change) { return -sign * change.gain.mean; });
  std::vector<std::string> parts;
  for (std::size_t index = 0; index < std::min(own.size(), most); ++index)
    parts.push_back(fmt::format("{} ({})", party_in_words(own[index].party),
                                format_money(sign * own[index].gain.mean, answer.currency)));
  if (own.size() > most) parts.push_back(counted(static_cast<double>(own.size() - most), "other"));
  return parts.empty() ? "nobody clearly" : in_a_list(parts);
}

std::string payer_sentences(const Answer& answer) {
  if (answer.changes.empty()) return "";
  const char* zone = has_zones(answer) ? " in the first zone" : "";
  if (answer.best == answer.rival)
    return fmt::format("Those who pay for it{} are, in a year, {}. Earning from it: {}.", zone,
                       parties_that(answer, -1), parties_that(answer, 1));
  return fmt::format("Better off{} in a year under {} than under {}: {}. Worse off: {}.", zone,
                     named(answer, answer.best), named(answer, answer.rival), parties_that(answer, 1),
                     parties_that(answer, -1));
}

std::string stand_in_sentence(const Answer& answer) {
  const CaseResult& result = *answer.contenders[answer.best].cases.front();
  const Measure* impact = find_measure(result.metrics, "book_impact");
  if (impact == nullptr) return "";
  return fmt::format(
      " Under {}, the quicker 'intraday.market' would stand in for the book with impact {:.2g} and half_spread {:.2f}.",
      named(answer, answer.best), impact->estimate.mean, result.metric("book_half_spread").estimate.mean);
}

std::string trust_sentences(const Comparison& comparison, const Answer& answer) {
  const auto is_doubted = [](const CaseResult* result) {
    return result->checks.casts_doubt() || result->checks[CheckKind::ranking].is_raised();
  };
  const bool doubted = std::ranges::any_of(answer.contenders[answer.best].cases, is_doubted) ||
                       std::ranges::any_of(answer.contenders[answer.rival].cases, is_doubted);
  const auto raised = static_cast<double>(raised_checks(comparison).size());
  const auto unchecked = [&](CheckKind kind) {
    return std::ranges::any_of(comparison.cases, [&](const CaseResult& result) {
      return result.checks[kind].status == Check::Status::not_checked;
    });
  };
  std::string text = doubted      ? "Do not rely on this answer yet: the checks below cast doubt on it."
                     : raised > 0 ? fmt::format("Read the {} below before you rely on this.",
                                                raised == 1 ? "warning" : counted(raised, "warning"))
                                  : "No check of the simulation raised a doubt.";
  std::vector<std::string> open;
  if (unchecked(CheckKind::settled)) open.emplace_back("learning had settled");
  if (unchecked(CheckKind::equilibrium)) open.emplace_back("the market is near an equilibrium");
  if (unchecked(CheckKind::ranking)) open.emplace_back("the ranking holds for BRPs that learn in other ways");
  if (!open.empty()) text += fmt::format(" It is not known whether {}.", fmt::join(open, ", or whether "));
  return text +
         (comparison.cases[comparison.baseline].replications > 1
              ? " The intervals cover chance only: the result is as true as the scenario's bids, errors and forecasts. "
                "BRPs here deviate on purpose whenever it pays, which some countries forbid."
              : " One replication gives no intervals; set 'replications' to 2 or more.");
}

// The baseline and the cheapest, in the scenario's order.
std::vector<std::size_t> listed_contenders(const Answer& answer) {
  constexpr std::size_t most = 12;
  std::vector<std::size_t> order(answer.contenders.size());
  std::vector<double> costs;
  for (std::size_t index = 0; index < order.size(); ++index) costs.push_back(answer.mean(index, answer.metric).mean);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {},
                           [&](std::size_t index) { return std::pair(index != answer.baseline, costs[index]); });
  order.resize(std::min(order.size(), most));
  std::ranges::sort(order);
  return order;
}

}  // namespace

std::string party_in_words(const std::string& party) {
  constexpr std::string_view group = "BRPs: ";
  if (party.starts_with(group)) return "the '" + party.substr(group.size()) + "' BRPs";
  const std::map<std::string, std::string> plain = {{"rest of the system", "BRPs that do not respond"},
                                                    {"providers", "balancing providers"},
                                                    {"intraday counterparty", "intraday traders"},
                                                    {"operator", "the operator and its grid users"},
                                                    {"strategies", "strategic parties"}};
  return plain.contains(party) ? plain.at(party) : party;
}

Document answer_in_words(const Comparison& comparison, const Answer& answer) {
  Document text;
  text.paragraph(cost_sentences(answer) + scope_sentence(comparison, answer) + security_sentence(answer));
  text.paragraph(imbalance_sentence(answer) + (answer.changes.empty() ? "" : " " + payer_sentences(answer)) +
                 stand_in_sentence(answer));
  text.paragraph(trust_sentences(comparison, answer));
  return text;
}

TextTable answer_table(const Answer& answer) {
  const std::vector<std::size_t> listed = listed_contenders(answer);
  const std::vector<double> base = answer.contenders[answer.baseline].values(answer.metric);
  std::vector<double> costs;
  costs.reserve(listed.size());
  for (const std::size_t index : listed) costs.push_back(answer.mean(index, answer.metric).mean);
  const MoneyColumn money(costs, answer.currency);
  const bool compares = listed.size() > 1;
  TextTable table{{money.unit() + " a year", "cost to society"}};
  if (compares)
    table.header.insert(table.header.end(), {"vs " + answer.contenders[answer.baseline].name, "95% interval"});
  table.header.insert(table.header.end(), {"BRPs pay", "operator keeps", "imbalance"});
  for (const std::size_t index : listed) {
    std::vector<std::string>& row = table.rows.emplace_back(
        std::vector{answer.contenders[index].name, money.plain(answer.mean(index, answer.metric).mean)});
    const Estimate gap = estimate_difference(answer.contenders[index].values(answer.metric), base);
    const bool is_base = index == answer.baseline;
    if (compares) row.insert(row.end(), {is_base ? "" : money.with_sign(gap.mean), is_base ? "" : money.interval(gap)});
    // With those that do not respond, or the operator would seem to keep more than it collects.
    const double paid = answer.mean(index, "brp_cost").mean + answer.mean(index, "external_cost").mean;
    row.insert(row.end(), {money.plain(paid), money.plain(answer.mean(index, "tso_balance").mean),
                           format_amount(answer.mean(index, imbalance).mean) + " MW"});
  }
  if (listed.size() < answer.contenders.size())
    table.rows.emplace_back(table.header.size()).front() =
        fmt::format("{} dearer ones", format_count(static_cast<double>(answer.contenders.size() - listed.size())));
  return table;
}

Document summarise(const Comparison& comparison) {
  const Answer answer(comparison);
  Document document = answer_in_words(comparison, answer);
  for (const std::string& sentence : raised_checks(comparison)) document.bullet(sentence);
  for (const std::string& note : comparison.warnings) document.bullet(capitalised(note) + ".");
  document.table(answer_table(answer));
  return document;
}

Value as_json(const Comparison& comparison, const Answer& answer) {
  constexpr std::array verdicts{"alone", "matters", "too_small", "unclear", "untested"};
  std::vector<std::string> sentences;
  for (const Document::Block& block : answer_in_words(comparison, answer).blocks)
    sentences.push_back(std::get<Paragraph>(block).text);
  Value gains = Value::record();
  for (const YearlyChange& change : answer.changes) add_field(gains, {change.party, change.gain});
  return json_object({{"text", sentences},
                      {"metric", answer.metric},
                      {"best", answer.contenders[answer.best].name},
                      {"against", answer.contenders[answer.rival].name},
                      {"learner", answer.learner},
                      {"verdict", verdicts.at(static_cast<std::size_t>(answer.verdict))},
                      {"cost_per_year", answer.best_cost},
                      {"saving_per_year", answer.saving},
                      {"saving_share", answer.saving_share},
                      {"imbalance_mw", answer.mean(answer.best, imbalance)},
                      {"imbalance_mw_against", answer.mean(answer.rival, imbalance)},
                      {"gains_per_year", gains}});
}

}  // namespace brpsim
