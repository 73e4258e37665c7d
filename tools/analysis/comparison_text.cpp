
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/time/instant.hpp"
#include "scenarios/src/model/quantities.hpp"
#include "tools/analysis/comparison_output.hpp"
#include "tools/analysis/rankings.hpp"
#include "tools/analysis/result_checks.hpp"
#include "tools/analysis/sensitivity_output.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

// The others are in the JSON and the log.
const std::vector<std::string> printed_metrics = {"brp_cost",    "system_imbalance_mw", "abs_system_imbalance_mw",
                                                  "short_share", "balancing_cost",      "tso_balance",
                                                  "price_short", "price_long",          "unserved_mw"};

std::string title_of(const Measure& measure) {
  return fmt::format("{}: {}{}", measure.name, measure.help, measure.unit == "1" ? "" : " (" + measure.unit + ")");
}

void add_metric(Document& document, const Comparison& comparison, const std::string& name) {
  std::vector<Estimate> estimates;
  estimates.reserve(comparison.cases.size());
  for (const CaseResult& result : comparison.cases) estimates.push_back(result.metric(name).estimate);
  const CaseResult& baseline = comparison.cases[comparison.baseline];
  document.heading(title_of(baseline.metric(name)));
  if (std::ranges::all_of(estimates, [](const Estimate& e) { return e.mean == 0 && !(e.half_width() > 0); })) {
    return document.table({{}, {{"0 in every case"}}});
  }
  const NumberFormat format(estimates);
  TextTable table{{"case", "mean", "95% interval"}};
  if (comparison.cases.size() > 1) table.header.insert(table.header.end(), {"vs " + baseline.name, "95% interval", ""});
  for (const CaseResult& result : comparison.cases) {
    const Measure& metric = result.metric(name);
    std::vector<std::string> row{result.name, format.plain(metric.estimate.mean), format.interval(metric.estimate)};
    if (const auto difference = difference_from(baseline.metrics, metric); difference && &result != &baseline) {
      row.insert(row.end(), {format.with_sign(difference->mean), format.interval(*difference),
                             format.is_clear(*difference) ? "*" : ""});
    }
    row.resize(table.header.size());
    table.rows.push_back(row);
  }
  document.table(table);
}

// Cases across and groups down, or the other way round if that is narrower.
void add_group_measure(Document& document, const Comparison& comparison, const std::string& name) {
  std::vector<std::string> groups;
  std::vector<Estimate> estimates;
  for (const CaseResult& result : comparison.cases) {
    for (const GroupResult& group : result.groups) {
      if (std::ranges::find(groups, group.name) == groups.end()) groups.push_back(group.name);
      const Measure* measure = find_measure(group.measures, name);
      if (measure == nullptr) return;
      if (estimates.empty()) document.heading(title_of(*measure) + ", by group");
      estimates.push_back(measure->estimate);
    }
  }
  const NumberFormat format(estimates);
  std::vector<std::vector<std::string>> grid{{"case"}};
  grid.front().insert(grid.front().end(), groups.begin(), groups.end());
  auto estimate = estimates.begin();
  for (const CaseResult& result : comparison.cases) {
    grid.emplace_back(groups.size() + 1).front() = result.name;
    for (const GroupResult& group : result.groups) {
      grid.back()[1 + (std::ranges::find(groups, group.name) - groups.begin())] = format.plus_minus(*estimate++);
    }
  }
  if (groups.size() > std::max<std::size_t>(comparison.cases.size(), 5)) {
    std::vector<std::vector<std::string>> turned(groups.size() + 1);
    for (const auto& row : grid) {
      for (std::size_t c = 0; c < row.size(); ++c) turned[c].push_back(row[c]);
    }
    grid = turned;
    grid.front().front() = "group";
  }
  document.table({grid.front(), {grid.begin() + 1, grid.end()}});
}

// Those that only some scenarios have, such as the wholesale markets'.
void add_further_metrics(Document& document, const Comparison& comparison) {
  TextTable table{{"metric", "unit"}, {}, 2};
  for (const CaseResult& result : comparison.cases) table.header.push_back(result.name);
  for (const Measure& metric : comparison.cases[comparison.baseline].metrics) {
    if (std::ranges::count(market_quantities(), metric.name, &Quantity::name) > 0) continue;
    std::vector<Estimate> estimates;
    for (const CaseResult& result : comparison.cases) {
      const Measure* own = find_measure(result.metrics, metric.name);
      estimates.push_back(own != nullptr ? own->estimate : Estimate{NAN, NAN, NAN});
    }
    if (std::ranges::all_of(estimates, [](const Estimate& estimate) { return std::abs(estimate.mean) < 1e-9; }))
      continue;
    table.rows.push_back({metric.name, metric.unit});
    for (const Estimate& estimate : estimates)
      table.rows.back().push_back(NumberFormat(estimates).plus_minus(estimate));
  }
  if (table.rows.empty()) return;
  document.heading("Other parties and markets");
  document.table(table);
}

void add_compliance(Document& document, const Comparison& comparison) {
  TextTable table{{"case", "periods that break art. 55", "operator's balance over balancing cost"}};
  for (const CaseResult& result : comparison.cases) {
    table.rows.push_back(
        {result.name, NumberFormat(2).plain(100 * result.metric("art55_breach_share").estimate.mean) + "%",
         NumberFormat(1).with_sign(100 * neutrality_gap(result)) + (std::isnan(neutrality_gap(result)) ? "" : "%")});
  }
  document.heading("Regulation (EU) 2017/2195: bounds on prices, and a neutral operator");
  document.table(table);
}

void add_convergence(Document& document, const Comparison& comparison) {
  using enum Convergence::Status;
  TextTable table{{}, {}, 2};
  std::vector<std::string> at_rest;
  for (const CaseResult& result : comparison.cases) {
    const Convergence& found = result.convergence;
    const std::string change =
        fmt::format("{} moved by {:+.4g} from the first half to the second", found.quantity, found.drift.mean);
    if (found.status == settled) at_rest.push_back(result.name);
    if (found.status == too_short) table.rows.push_back({result.name, "too few rounds to tell"});
    if (found.status == driven)
      table.rows.push_back({result.name, "cannot tell: " + change + ", but so did the scenario's inputs"});
    if (found.status == drifting) {
      table.rows.push_back({result.name, fmt::format("no: {}; try a burn-in of {}", change,
                                                     format_count(static_cast<double>(found.suggested_burn_in)))});
    }
  }
  if (constexpr std::size_t most = 30; table.rows.size() > most) {
    const std::string more = fmt::format("and {} more", table.rows.size() - most);
    table.rows.resize(most);
    table.rows.push_back({more, "see the JSON"});
  }
  if (!at_rest.empty()) table.rows.push_back({table.rows.empty() ? "every case" : "the others", "settled"});
  document.heading("Had the metrics settled after the burn-in?");
  document.table(table);
}

void add_rankings(Document& document, const Comparison& comparison) {
  const std::vector<Ranking> rankings = rank_designs(comparison.cases);
  for (auto next = rankings.begin(); next != rankings.end();) {
    const std::string metric = next->metric;
    const std::vector<std::string> point = next->point;
    std::string at_point;
    for (std::size_t key = 0; key < point.size(); ++key)
      at_point += (key == 0 ? " at " : ", ") + comparison.sweep_keys[key] + "=" + point[key];
    TextTable table{{"lower", "higher", "ranking"}, {}, 3};
    for (; next != rankings.end() && next->metric == metric && next->point == point; ++next) {
      const std::string verdicts[] = {
          "holds under every learner",
          fmt::format("flips: holds under {}; reversed under {}", some_of(next->agreeing), some_of(next->opposing)),
          fmt::format("holds, but is unclear under {}", some_of(next->unclear)),
          "unclear under every learner; more replications may tell"};
      table.rows.push_back({next->lower, next->higher, verdicts[static_cast<int>(next->verdict())]});
    }
    document.heading("Rankings by " + metric + " across learners" + at_point);
    document.table(table);
  }
}

}  // namespace

TextTable stakes_table(const std::vector<CaseResult>& cases) {
  TextTable table{{"party"}};
  std::vector<Estimate> totals;
  for (const CaseResult& result : cases) {
    table.header.push_back(result.name);
    totals.push_back(result.metric("system_cost").estimate);
  }
  const NumberFormat format(totals);
  for (std::size_t column = 1; column <= cases.size(); ++column) {
    for (const Stake& stake : stakes_in(cases[column - 1])) {
      auto row = std::ranges::find(table.rows, stake.party, [](const auto& cells) { return cells.front(); });
      if (row == table.rows.end()) row = table.rows.insert(row, std::vector<std::string>(cases.size() + 1));
      row->front() = stake.party;
      (*row)[column] = format.with_sign(mean_of(stake.gains));
    }
  }
  table.rows.push_back({"all together"});
  for (const Estimate& total : totals) table.rows.back().push_back(format.with_sign(-total.mean));
  return table;
}

Document describe(const Comparison& comparison) {
  const CaseResult& baseline = comparison.cases[comparison.baseline];
  Document document;
  document.heading(fmt::format("{}: {}, {} of {}", comparison.name,
                               counted(static_cast<double>(comparison.cases.size()), "case"),
                               counted(static_cast<double>(baseline.replications), "replication"),
                               counted(static_cast<double>(baseline.rounds), "round")));
  std::string reading =
      fmt::format("Means per round of {} from round {} up to {}.", format_duration(Duration(baseline.period_seconds)),
                  format_count(static_cast<double>(baseline.measured.first)),
                  format_count(static_cast<double>(baseline.measured.end)));
  if (baseline.replications == 1) {
    reading += " One replication gives no intervals; set 'replications' to 2 or more.";
  } else if (comparison.cases.size() > 1) {
    reading += " Differences are paired by replication; * marks one whose interval leaves out 0.";
  }
  document.paragraph(reading);
  constexpr std::size_t most_listed = 12;
  if (comparison.sweep_keys.empty() || comparison.cases.size() <= most_listed) {
    if (all_have_system_cost(comparison.cases)) {
      if (std::ranges::all_of(comparison.cases, [](const CaseResult& c) {
            return find_measure(c.metrics, "total_system_cost") != nullptr;
          })) {
        add_metric(document, comparison, "total_system_cost");
        document.paragraph("The next tables are of the first zone. The other zones' figures follow further down.");
      }
      add_metric(document, comparison, "system_cost");
      document.heading("Who gains (+) and who loses (-), against a round without imbalance (" +
                       baseline.metric("system_cost").unit + ")");
      document.table(stakes_table(comparison.cases));
    }
    for (const std::string& name : printed_metrics) add_metric(document, comparison, name);
    for (const char* name : {"position", "cost_per_mwh"}) add_group_measure(document, comparison, name);
    add_further_metrics(document, comparison);
    add_compliance(document, comparison);
  } else {
    document.paragraph(
        "Every case and metric is in the JSON; 'compare --metric' follows other metrics along the sweep.");
  }
  add_sweep(document, comparison);
  add_rankings(document, comparison);
  add_convergence(document, comparison);
  document.heading("Every check");
  document.table(checks_table(comparison));
  return document;
}

}  // namespace brpsim
