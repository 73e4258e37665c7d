#include <algorithm>

#include "tools/analysis/audit_output.hpp"
#include "tools/report/sections.hpp"

namespace brpsim {
namespace {

// A chart for each of the baseline's metrics whose name starts in one of these ways.
void add_bars(const ReportSource& source, const std::vector<std::string>& starts, Section& section) {
  constexpr std::size_t most_charts = 12;
  for (const std::string& start : starts) {
    for (const Measure& metric : source.baseline().metrics) {
      if (!metric.name.starts_with(start) || section.charts.size() >= most_charts) continue;
      const auto estimate_in = [&](const CaseResult& result) -> std::optional<Estimate> {
        const Measure* own = find_measure(result.metrics, metric.name);
        return own != nullptr ? std::optional(own->estimate) : std::nullopt;
      };
      section.charts.push_back(
          bars_by_case(source,
                       metric.help + (metric.name.find(':') == std::string::npos
                                          ? ""
                                          : " (" + metric.name.substr(metric.name.find(':') + 1) + ")"),
                       metric.name + " (" + (metric.unit == "1" ? "no unit" : metric.unit) + ")", estimate_in));
    }
  }
}

// Every case in the rounds around the baseline's worst one, in the first replication.
void add_worst_episode(const ReportSource& source, Section& section) {
  constexpr std::int64_t rows_each_way = 48;
  const CaseResult& baseline = source.baseline();
  if (!RoundStream::exists(source.log, baseline.name)) return;
  const RoundStream stream(source.log, baseline.name);
  const auto visit = [](const RoundStream& from, const std::string& column, RoundWindow window, auto take) {
    from.read({column}, window, [&](const RoundStream::Piece& piece) {
      for (std::size_t row = 0; row < piece.rows && piece.replication_row == 0; ++row)
        take(piece.first_round + static_cast<std::int64_t>(row) * from.every(), piece.columns.front()[row]);
    });
  };
  std::pair<double, std::int64_t> worst{0, baseline.measured.first};
  visit(stream, "largest_imbalance_mw", baseline.measured, [&](std::int64_t round, double mw) {
    if (mw > worst.first) worst = {mw, round};
  });
  const std::int64_t reach = rows_each_way * stream.every();
  for (const std::string column : {"system_imbalance_mw", "trader_position_mw", "import_mw"}) {
    if (std::ranges::count(stream.names(), column) == 0) continue;
    Chart& chart = section.charts.emplace_back(
        Chart{Chart::Kind::lines, column + " around the worst round of " + baseline.name, "round", column + " (MW)"});
    for (const CaseResult* result : source.shown) {
      if (find_measure(result->metrics, column) == nullptr || !RoundStream::exists(source.log, result->name)) continue;
      ChartSeries& series = chart.series.emplace_back(source.series_for(*result));
      series.stepped = true;
      visit(RoundStream(source.log, result->name), column,
            {std::max<std::int64_t>(0, worst.second - reach), worst.second + reach},
            [&](std::int64_t round, double mw) { series.add(static_cast<double>(round), mw); });
    }
  }
}

}  // namespace

void add_gaming_sections(const ReportSource& source, std::vector<Section>& sections) {
  const auto has = [&](const std::string& name) { return find_measure(source.baseline().metrics, name) != nullptr; };
  if (has("strategy_charges")) {
    Section& section = sections.emplace_back(Section{"What the strategies earn"});
    section.text.paragraph("Means per round. A profit is against trading the same energy day-ahead.");
    add_bars(source, {"trader_profit", "profit:", "coefficient:", "intensity:"}, section);
  }
  if (has("peak_imbalance_mw")) {
    Section& section = sections.emplace_back(Section{"Security"});
    add_bars(source, {"reserve_exceeded_share", "reserve_excess_mw", "peak_imbalance_mw", "sign_changes"}, section);
    add_worst_episode(source, section);
  }
  if (has("total_balancing_cost")) {
    Section& section = sections.emplace_back(Section{"Zones"});
    section.text.paragraph("A metric with no zone in its name is the first zone's.");
    add_bars(source, {"total_", "netted_mw", "shared_mw", "balancing_cost", "brp_cost"}, section);
  }
}

void add_strategy_ranking(const ReportSource& source, const Audit& audit, std::vector<Section>& sections) {
  if (audit.cases.empty() || audit.cases.front().strategies.verdicts.empty()) return;
  Section& section = sections.emplace_back(Section{"Can it be gamed?"});
  section.text.paragraph(gaming_sentences(audit) +
                         " A probe is a strategy that the audit added, at one size and with its default settings.");
  section.text.append(describe_strategies(audit));
  for (const StrategyVerdict& first : audit.cases.front().strategies.verdicts) {
    const auto gain_in = [&](const CaseResult& result) -> std::optional<Estimate> {
      const auto audited = std::ranges::find(audit.cases, result.name, &CaseAudit::name);
      if (audited == audit.cases.end()) return std::nullopt;
      const auto own = std::ranges::find(audited->strategies.verdicts, first.name, &StrategyVerdict::name);
      return own == audited->strategies.verdicts.end() ? std::nullopt : std::optional(own->gain);
    };
    section.charts.push_back(
        bars_by_case(source, "What " + first.name + " earns", "gain (" + audit.currency + " per round)", gain_in));
  }
}

}  // namespace brpsim
