#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scenarios/src/data/collection.hpp"
#include "tools/history/backtest/backtest_output.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

std::string whole(double amount) { return format_count(std::round(amount) + 0.0); }
std::string percent(double part, double all) { return all > 0 ? whole(100 * part / all) + "%" : "n/a"; }
std::string floor_text(double floor) { return std::isfinite(floor) ? fmt::format("{:g}", floor) : "none"; }

// "2023-01-01 00:00"
std::string local_text(Instant instant, const TimeZone& zone) {
  return format_instant(instant + zone.offset_at(instant)).substr(0, 16).replace(10, 1, " ");
}

std::string coefficient_text(const std::vector<double>& coefficients) {
  if (coefficients.empty()) return "break-even";
  const auto range = std::ranges::minmax(coefficients);
  return range.min == range.max ? fmt::format("{:g}", range.min) : fmt::format("{:g} to {:g}", range.min, range.max);
}

std::string rule_text(const Backtest& backtest, const StrategyBacktest& result) {
  const BorderRule& rule = result.strategy.rule;
  const bool imports = rule.trade == BorderTrade::import_surplus;
  const std::vector<double>& coefficients = result.strategy.coefficients;
  std::string text = fmt::format(
      "{} when the foreign price is {} {}.", imports ? "Buys abroad and stays long" : "Sells abroad and stays short",
      imports ? "below" : "above",
      coefficients.empty() ? "the break-even price" : coefficient_text(coefficients) + " times the spot price");
  if (!std::isnan(result.break_even.median)) {
    text += fmt::format(" Under {}, break-even is {:.4g} times a positive spot price{}.", backtest.design,
                        result.break_even.median, result.break_even.constant ? "" : " in the median period");
  }
  std::vector<std::string> limits;
  if (std::isfinite(rule.position_limit_mw)) limits.push_back(fmt::format("{:g} MW", rule.position_limit_mw));
  if (backtest.inputs.has(border_input::volume))
    limits.push_back(fmt::format("{:g}% of the foreign volume", 100 * rule.market_share));
  if (backtest.inputs.has(imports ? border_input::import_capacity : border_input::export_capacity))
    limits.emplace_back("the border's capacity");
  if (std::isfinite(rule.price_floor)) limits.push_back(fmt::format("a spot price of at least {:g}", rule.price_floor));
  return text + fmt::format(" Limits: {}.", fmt::join(limits, ", "));
}

std::string settlement_text(RealisedSource source) {
  if (source == RealisedSource::recorded) return "Positions are settled at the recorded imbalance price.";
  if (source == RealisedSource::design)
    return "No realised imbalance price is given, so the design's price for the recorded system imbalance stands in.";
  return "No realised imbalance price is given, so the design's break-even price stands in for it. Profit at "
         "break-even and perfect foresight therefore coincide, and the risk of a worse price is left out.";
}

TextTable tally_table(const Backtest& backtest, const std::string& label) {
  TextTable table{{label, "trades", "losing", "MWh", "profit", "perfect foresight", "share"}};
  if (backtest.replayed()) table.header.emplace_back("after impact");
  return table;
}

void add_row(TextTable& table, const std::string& label, const TradeTally& tally) {
  table.rows.push_back({label, whole(tally.trades), whole(tally.losing_trades), whole(tally.mwh), whole(tally.profit),
                        whole(tally.perfect_foresight), percent(tally.profit, tally.perfect_foresight),
                        whole(tally.after_impact)});
  table.rows.back().resize(table.header.size());
}

void add_tallies(Document& document, const Backtest& backtest, const StrategyBacktest& result) {
  TextTable years = tally_table(backtest, "year");
  for (const BacktestYear& year : result.years) add_row(years, std::to_string(year.year), year.tally);
  if (result.years.size() > 1) add_row(years, "all", result.total);
  document.table(std::move(years));
  if (backtest.replayed() && result.total.trades > 0) {
    document.paragraph(fmt::format(
        "Added to {} and cleared against the ladder, the same trades earn {}{}.",
        backtest.inputs.has(border_input::imbalance) ? "the system imbalance" : "a system that is taken to be balanced",
        whole(result.total.after_impact),
        result.total.profit > 0 ? ", or " + percent(result.total.after_impact, result.total.profit) + " of the profit"
                                : ""));
  }
  TextTable hours = tally_table(backtest, "hour");
  for (std::size_t hour = 0; hour < hours_of_the_day; ++hour) {
    const TradeTally& tally = result.hours[hour];
    if (tally.trades > 0 || tally.perfect_foresight > 0) add_row(hours, fmt::format("{:02}", hour), tally);
  }
  if (!hours.rows.empty()) document.table(std::move(hours));
}

TextTable fit_table(const std::vector<TestedFit>& fits, bool tested) {
  TextTable table{{"strategy", "coefficient", "floor", tested ? "profit in fit" : "profit"}};
  if (tested) table.header.emplace_back("profit in test");
  for (const TestedFit& fit : fits) {
    table.rows.push_back({fit.name, coefficient_text(fit.strategy.coefficients),
                          floor_text(fit.strategy.rule.price_floor), whole(fit.fit_profit), whole(fit.test_profit)});
    table.rows.back().resize(table.header.size());
  }
  return table;
}

void add_fits(Document& document, const StrategyBacktest& result, const TimeZone& zone) {
  document.paragraph(
      fmt::format("The best in hindsight, of coefficients from {}{}:", coefficient_text(result.grid.coefficients),
                  result.folds.empty() ? " (--split tests them on later data)" : ""));
  document.table(fit_table(result.hindsight, false));
  for (const BacktestFold& fold : result.folds) {
    document.paragraph(fmt::format("Fitted from {} to {}, and tested from {} to {}, where perfect foresight earns {}:",
                                   local_text(fold.fit_from, zone), local_text(fold.fit_to, zone),
                                   local_text(fold.test_from, zone), local_text(fold.test_to, zone),
                                   whole(fold.test_perfect_foresight)));
    document.table(fit_table(fold.fits, true));
  }
}

}  // namespace

Document describe_backtest_inputs(const Backtest& backtest) {
  const BorderInputs& inputs = backtest.inputs;
  const BorderHistory& history = backtest.history;
  std::vector<std::string> lacking;
  lacking.reserve(history.missing.size());
  for (const auto& [name, periods] : history.missing) lacking.push_back(whole(periods) + " without " + name);
  Document document;
  document.paragraph(fmt::format(
      "{} from {} to {} ({}); {} skipped{}. Money is in {}.", counted(history.periods.size(), "period"),
      local_text(history.periods.front().start, inputs.zone), local_text(history.periods.back().end, inputs.zone),
      inputs.zone.name(), whole(history.skipped), lacking.empty() ? "" : fmt::format(": {}", fmt::join(lacking, ", ")),
      inputs.currency.empty() ? "the prices' currency" : inputs.currency));
  TextTable sources{{"input", "source"}, {}, 2};
  for (std::size_t index = 0; index < border_input::count; ++index) {
    const BorderInput& input = inputs.values[index];
    if (!input.given()) continue;
    sources.rows.push_back({border_input::names[index],
                            input.series ? source_of(*input.series) : fmt::format("{:g} MW", *input.constant)});
  }
  document.table(std::move(sources));
  return document;
}

Document describe_strategy(const Backtest& backtest, const StrategyBacktest& result) {
  Document document;
  document.paragraph(rule_text(backtest, result));
  document.paragraph(settlement_text(result.realised));
  add_tallies(document, backtest, result);
  add_fits(document, result, backtest.inputs.zone);
  return document;
}

Document summarise(const Backtest& backtest) {
  const std::string& currency = backtest.inputs.currency;
  Document document;
  TextTable table = tally_table(backtest, currency.empty() ? "strategy" : "strategy (" + currency + ")");
  std::string text;
  for (const StrategyBacktest& result : backtest.strategies) {
    const TradeTally& total = result.total;
    add_row(table, result.name, total);
    text += total.trades == 0
                ? fmt::format("The {} strategy never trades. ", result.name)
                : fmt::format("The {} strategy {} {} in {}, of which {} lose{}. ", result.name,
                              total.profit < 0 ? "loses" : "earns", format_money(std::abs(total.profit), currency),
                              counted(total.trades, "trade"), whole(total.losing_trades),
                              backtest.replayed() ? "; with its own effect on the price, it makes " +
                                                        format_money(total.after_impact, currency)
                                                  : "");
  }
  document.paragraph(text + fmt::format("That is under {}, from {} to {}.", backtest.design,
                                        local_text(backtest.history.periods.front().start, backtest.inputs.zone),
                                        local_text(backtest.history.periods.back().end, backtest.inputs.zone)));
  document.paragraph(settlement_text(backtest.strategies.front().realised) +
                     (backtest.replayed() ? "" : " The trades are taken not to move any price.") +
                     (backtest.history.skipped > 0
                          ? " Left out for want of an input: " + counted(backtest.history.skipped, "period") + "."
                          : ""));
  for (const std::string& warning : backtest.warnings) document.bullet(warning + ".");
  document.table(table);
  return document;
}

Document describe_backtest(const Backtest& backtest) {
  Document document;
  const auto add = [&](const std::string& title, const Document& part) {
    document.heading(title);
    std::ranges::copy(part.blocks, std::back_inserter(document.blocks));
  };
  add("Backtest under " + backtest.design, describe_backtest_inputs(backtest));
  for (const StrategyBacktest& result : backtest.strategies)
    add("The " + result.name + " strategy", describe_strategy(backtest, result));
  return document;
}

}  // namespace brpsim
