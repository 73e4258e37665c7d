// The markets between the day-ahead auction and the ladder.
#include "tools/report/sections.hpp"

namespace brpsim {
namespace {

void add_bars(const ReportSource& source, const std::string& metric, const std::string& title, Section& section) {
  const auto estimate_of = [&](const CaseResult& result) -> std::optional<Estimate> {
    const Measure* measure = find_measure(result.metrics, metric);
    return measure != nullptr ? std::optional(measure->estimate) : std::nullopt;
  };
  for (const CaseResult& result : source.comparison.cases) {
    if (const Measure* measure = find_measure(result.metrics, metric))
      return section.charts.push_back(bars_by_case(source, title, axis_label(*measure), estimate_of));
  }
}

void add_prices_by_node(const ReportSource& source, const std::string& prefix, const std::string& title,
                        Section& section) {
  Chart chart{Chart::Kind::bars, title, "node", "mean price (" + source.baseline().metric("price_short").unit + ")"};
  for (const Measure& measure : source.baseline().metrics) {
    if (measure.name.starts_with(prefix) && chart.rows.size() < 20)
      chart.rows.push_back(measure.name.substr(prefix.size()));
  }
  if (chart.rows.empty()) return;
  for (const CaseResult* result : source.shown) {
    ChartSeries& series = chart.series.emplace_back(source.series_for(*result));
    for (std::size_t node = 0; node < chart.rows.size(); ++node) {
      if (const Measure* price = find_measure(result->metrics, prefix + chart.rows[node]))
        series.add(static_cast<double>(node), price->estimate);
    }
  }
  section.charts.push_back(chart);
}

}  // namespace

void add_chain_sections(const ReportSource& source, std::vector<Section>& sections) {
  Section blocks{"Block orders"};
  add_bars(source, "block_sold_mw", "Sold in blocks", blocks);
  add_bars(source, "blocks_paradoxically_rejected", "Blocks that were rejected although they would have gained",
           blocks);
  Section grid{"Redispatch and the network"};
  add_bars(source, "redispatch_mw", "Output moved by redispatch", grid);
  add_bars(source, "redispatch_payment", "What grid users pay for it", grid);
  add_prices_by_node(source, "redispatch_price:", "Prices by node in redispatch", grid);
  add_prices_by_node(source, "real_time_price:", "Real-time prices by node", grid);
  Section book{"The intraday book"};
  add_bars(source, "book_volume_mw", "Traded in the book", book);
  add_bars(source, "book_spread", "Between the best bid and the best offer", book);
  add_bars(source, "book_depth_mw", "Quoted near the mid price, each way", book);
  add_bars(source, "book_from_ladder_mw", "Sold out of the balancing ladder", book);
  for (const Section* section : {&blocks, &grid, &book}) {
    if (!section->charts.empty()) sections.push_back(*section);
  }
}

}  // namespace brpsim
