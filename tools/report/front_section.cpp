// The first screen: the answer, who gains and loses, and the checks.
#include <fmt/format.h>

#include "tools/analysis/result_checks.hpp"
#include "tools/output/numbers.hpp"
#include "tools/report/sections.hpp"

namespace brpsim {
namespace {

Chart gains_chart(const ReportSource& source) {
  const Answer& answer = source.answer;
  const Contender& best = answer.contenders[answer.best];
  const bool compares = answer.best != answer.rival;
  std::vector<double> sizes;
  for (const YearlyChange& change : answer.changes) sizes.push_back(change.gain.mean);
  const MoneyColumn money(sizes, answer.currency);
  Chart chart{Chart::Kind::bars,
              fmt::format("Who gains and loses in a year under '{}'{}", best.name,
                          compares ? ", against '" + answer.contenders[answer.rival].name + "'" : ""),
              "party", "gain (" + money.unit() + " a year; negative is a loss)"};
  ChartSeries parties = source.series_for(*best.cases.front());
  for (const YearlyChange& change : answer.changes) {
    parties.add(static_cast<double>(chart.rows.size()), money.scaled(change.gain));
    chart.rows.push_back(party_in_words(change.party));
  }
  ChartSeries society{"society"};
  const Estimate& cost = answer.best_cost;
  society.add(static_cast<double>(chart.rows.size()),
              money.scaled(compares ? answer.saving : Estimate{-cost.mean, -cost.high, -cost.low}));
  chart.rows.emplace_back(answer.metric.starts_with("total_") ? "society, in all zones" : "society: all together");
  chart.series = {parties, society};
  return chart;
}

}  // namespace

Section answer_section(const ReportSource& source) {
  Section section{.title = "The answer",
                  .text = answer_in_words(source.comparison, source.answer),
                  .charts = {gains_chart(source)},
                  .is_front = true};
  section.text.paragraph(
      "The cost to society is that of the energy and trades that balancing takes. It leaves out who pays whom. What "
      "the operator keeps or lacks goes to its grid users through the tariff.");
  for (const std::string& note : source.comparison.warnings) section.text.bullet(capitalised(note) + ".");
  section.closing.heading("Checks");
  section.closing.table(checks_table(source.comparison));
  return section;
}

Section side_by_side_section(const ReportSource& source) {
  Section section{"Side by side"};
  section.text.table(answer_table(source.answer));
  section.text.paragraph(
      "What BRPs pay includes those that do not respond, who are the rest of the system. It is mostly a transfer, so "
      "the design that is cheapest for them need not be so for society. The "
      "imbalance is the mean of its size, whatever its sign.");
  section.text.heading("What each design is");
  section.text.table(designs_table(source));
  return section;
}

}  // namespace brpsim
