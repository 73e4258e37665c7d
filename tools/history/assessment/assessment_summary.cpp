// An assessment's answer in a few sentences.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/analysis/answer.hpp"
#include "tools/history/assessment/assessment_output.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

constexpr const char* mean_imbalance = "abs_system_imbalance_mw";

std::string signed_amount(double amount) { return (amount > 0 ? "+" : "") + format_amount(amount); }

// "lowers WHAT by 4 MW (range 1 to 6), or 3%"
std::string effect_on(const std::string& what, const Change& change, double today, const std::string& unit) {
  const Change size = change.times(change.central < 0 ? -1 : 1);
  const std::string range = change.is_clear()
                                ? fmt::format("{} to {}", format_amount(size.low), format_amount(size.high))
                                : fmt::format("{} to {}", signed_amount(change.low), signed_amount(change.high));
  const std::string share = today > 0 ? ", or " + format_percent(std::abs(change.central) / today) : "";
  if (!change.is_clear())
    return fmt::format("may raise or lower {}: the change is {} {} (range {})", what, signed_amount(change.central),
                       unit, range);
  const bool is_small = std::max(-change.low, change.high) < share_that_matters * today;
  return fmt::format("{} {} by {} {} (range {}){}{}", change.central < 0 ? "lowers" : "raises", what,
                     format_amount(std::abs(change.central)), unit, range, share,
                     is_small ? ", which is too small to matter" : "");
}

std::string parties_who(const Assessment& result, std::size_t regime, double sign) {
  std::vector<std::pair<double, std::string>> gains;
  double largest = 0;
  for (const Stakeholder& own : result.stakeholders()) {
    const Change gain =
        change_of(result.trials, regime, own.metric).times(sign * own.factor * result.market.rounds_a_year());
    largest = std::max(largest, std::abs(gain.central));
    if (gain.low > 0) gains.emplace_back(gain.central, party_in_words(own.party));
  }
  std::ranges::sort(gains, std::greater());
  std::vector<std::string> parts;
  for (const auto& [gain, party] : gains) {
    if (gain > std::max(0.02 * largest, 0.5))
      parts.push_back(fmt::format("{} ({})", party, format_money(gain, result.market.record.currency)));
  }
  return parts.empty() ? "nobody clearly" : in_a_list(parts);
}

// Without these, the gains that are named would not add up.
std::string unclear_parties(const Assessment& result, std::size_t regime) {
  const double saving = std::abs(result.change(regime, "system_cost").central);
  std::vector<std::string> parts;
  for (const Stakeholder& own : result.stakeholders()) {
    const Change gain = change_of(result.trials, regime, own.metric).times(own.factor);
    if (!gain.is_clear() && std::abs(gain.central) > 0.2 * saving && gain.central != 0)
      parts.push_back(party_in_words(own.party));
  }
  return parts.empty() ? "" : " It could go either way for " + in_a_list(parts) + ".";
}

std::string reform_sentences(const Assessment& result, std::size_t regime) {
  const FittedMarket& market = result.market;
  const std::string name = "'" + market.regimes[regime].name + "'";
  const auto is_still = [&](std::size_t metric) {
    return result.trials.front().adapted[regime].means[metric] == result.trials.front().adapted.front().means[metric];
  };
  const std::size_t cost_metric = result.metric("system_cost");
  if (is_still(cost_metric) && std::ranges::all_of(result.stakeholders(), is_still, &Stakeholder::metric))
    return name + " changes nothing.";
  const std::string payers = fmt::format(" Better off in a year: {}. Worse off: {}.", parties_who(result, regime, 1),
                                         parties_who(result, regime, -1)) +
                             unclear_parties(result, regime);
  if (is_still(cost_metric))
    return name + " changes neither behaviour nor the cost to society, but only who pays." + payers;
  const double yearly_cost = result.today(cost_metric) * market.rounds_a_year();
  const MoneyColumn money({yearly_cost}, market.record.currency);
  const Change cost = result.change(regime, "system_cost").times(money.scaled(market.rounds_a_year()));
  return fmt::format("{} {}. It {}.{}", name,
                     effect_on("the cost to society", cost, money.scaled(yearly_cost), money.unit() + " a year"),
                     effect_on("the mean imbalance", result.change(regime, mean_imbalance),
                               result.today(result.metric(mean_imbalance)), "MW"),
                     payers);
}

std::string range_sentences(const Assessment& result) {
  std::size_t widest = 1;
  const auto width = [&](std::size_t regime) {
    const Change change = result.change(regime, "system_cost");
    return change.high - change.low;
  };
  for (std::size_t regime = 2; regime < result.market.regimes.size(); ++regime)
    widest = width(regime) > width(widest) ? regime : widest;
  std::string text = fmt::format(
      "The record does not tell what BRPs know or dare. So the ranges cover {} of these unknowns that fit the "
      "record, of {} tried, and sampling error.",
      counted(static_cast<double>(result.trials.size()), "setting"), result.settings_tried);
  if (width(widest) == 0 || result.trials.size() < fewest_to_rank_unknowns) return text;
  const Driver driver = driver_of(result.trials, widest, result.metric("system_cost"));
  if (!driver.unknown) return text + " Most of the range is sampling error, which a longer record would narrow.";
  const UnknownRange& range = result.ranges.of(*driver.unknown);
  return text + fmt::format(" What matters most is {}. You can narrow it with {}.", range.meaning, range.narrowed_by);
}

std::string gaming_sentence(const Assessment& result) {
  std::vector<std::string> paying;
  for (std::size_t regime = 0; regime < result.scrutiny.size(); ++regime) {
    const StrategyVerdict* best = best_paid_in(result.scrutiny[regime]);
    if (best == nullptr) continue;
    paying.push_back(
        fmt::format("{} under '{}' ({} a year)", best->type, result.market.regimes[regime].name,
                    format_money(best->gain.mean * result.market.rounds_a_year(), result.market.record.currency)));
  }
  return paying.empty()
             ? "None of the ways to game the rules that were tried clearly pays."
             : fmt::format("Of the ways to game the rules that were tried, the best paid is {}.", in_a_list(paying));
}

void add_warnings(const Assessment& result, Document& document) {
  for (const std::string& note : result.warnings) document.bullet(capitalised(note) + ".");
}

Document doubts_of(const Assessment& result) {
  Document document;
  if (!result.doubts.empty()) document.paragraph("Do not rely on the figures below:");
  for (const std::string& doubt : result.doubts) document.bullet(capitalised(doubt) + ".");
  return document;
}

}  // namespace

const StrategyVerdict* best_paid_in(const Scrutiny& scrutiny) {
  const std::vector<StrategyVerdict>& verdicts = scrutiny.strategies.verdicts;
  const auto best =
      std::ranges::find_if(verdicts, [](const StrategyVerdict& verdict) { return verdict.gain.low > 1e-9; });
  return best == verdicts.end() ? nullptr : &*best;
}

Document answer_in_words(const Assessment& result) {
  const FittedMarket& market = result.market;
  Document document = doubts_of(result);
  for (std::size_t regime = 1; regime < market.regimes.size(); ++regime)
    document.paragraph(reform_sentences(result, regime));
  const std::size_t imbalance = result.metric(mean_imbalance);
  document.paragraph(fmt::format(
      "Today, balancing costs society {} a year in the fitted market. Its mean imbalance is {} MW, against {} MW in "
      "the "
      "record's {}. {}",
      format_money(result.today(result.metric("system_cost")) * market.rounds_a_year(), market.record.currency),
      format_amount(result.today(imbalance)), format_amount(result.recorded(imbalance)),
      counted(market.days.whole.days(), "day"), gaming_sentence(result)));
  document.paragraph(range_sentences(result) +
                     " In tests, the central figure mostly overstated the effect. This is a model's forecast: it "
                     "assumes that BRPs deviate whenever it pays, "
                     "and that providers bid as they do today.");
  add_warnings(result, document);
  return document;
}

TextTable reforms_table(const Assessment& result) {
  const FittedMarket& market = result.market;
  const std::size_t imbalance = result.metric(mean_imbalance);
  const double yearly_cost = result.today(result.metric("system_cost")) * market.rounds_a_year();
  const MoneyColumn money({yearly_cost}, market.record.currency);
  const NumberFormat mw(result.today(imbalance) < 100 ? 1 : 0);
  TextTable table{{money.unit() + " a year", "cost to society", "range", "if frozen", "imbalance, MW", "range"}};
  table.rows.push_back({"today", money.plain(yearly_cost), "", "", mw.plain(result.today(imbalance)), ""});
  for (std::size_t regime = 1; regime < market.regimes.size(); ++regime) {
    const Change cost = result.change(regime, "system_cost").times(market.rounds_a_year());
    const Change size = result.change(regime, mean_imbalance);
    table.rows.push_back({market.regimes[regime].name, money.with_sign(cost.central), money.interval(cost.adapted()),
                          money.with_sign(cost.frozen), mw.with_sign(size.central), mw.interval(size.adapted())});
  }
  return table;
}

Document summarise(const Assessment& result) {
  Document document = answer_in_words(result);
  document.table(reforms_table(result));
  return document;
}

Document summarise_fit(const Assessment& result, const std::string& path) {
  Document document = doubts_of(result);
  document.paragraph(fmt::format(
      "{} holds a market whose BRPs, in equilibrium under today's rule, reproduce the record's {}. It is one of many "
      "settings that do, and they answer a reform differently; 'brpsim assess' gives their range.",
      path, counted(result.market.days.whole.days(), "day")));
  add_warnings(result, document);
  document.table(fit_table(result));
  return document;
}

}  // namespace brpsim
