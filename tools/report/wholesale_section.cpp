#include "engine/statistics/sketch.hpp"
#include "tools/report/sections.hpp"

namespace brpsim {
namespace {

// The generators' offers at their mean mark-ups, against the mean load.
Chart supply_and_demand(const ReportSource& source, const Value& scenario, const std::string& price_label) {
  Chart chart{Chart::Kind::lines, "Day-ahead supply at the mean mark-ups, and the mean load", "volume (MW)",
              price_label};
  double lowest = 0;
  double highest = 0;
  for (const CaseResult* result : source.shown) {
    std::vector<Bid> offers;
    for (const Value& group : scenario.items_of("generators")) {
      const Measure* markup = find_measure(result->metrics, "markup:" + group["name"].text);
      if (markup != nullptr)
        offers.push_back({group["mw"].number * group["count"].number, group["cost"].number + markup->estimate.mean});
    }
    ChartSeries& series = chart.series.emplace_back(source.series_for(*result));
    const MeritOrder order(offers, Direction::up);
    for (const MeritOrder::Step& step : order.steps()) {
      series.add(step.from_mw, step.price);
      series.add(step.to_mw, step.price);
      lowest = std::min(lowest, step.price);
      highest = std::max(highest, step.price);
    }
  }
  const double load_mw = source.baseline().metric("load_mw").estimate.mean;
  chart.series.push_back({"load", -1, 1, {load_mw, load_mw}, {lowest, highest}});
  return chart;
}

// Each node's price in the first replication's last rounds.
Chart prices_by_node(const ReportSource& source, const std::string& price_label) {
  const RoundStream stream(source.log, source.baseline().name);
  std::vector<std::string> columns = stream.names();
  std::erase_if(columns, [](const std::string& name) { return !name.starts_with("price:"); });
  if (columns.empty()) columns = {"day_ahead_price"};
  columns.resize(std::min<std::size_t>(columns.size(), 10));
  Chart chart{Chart::Kind::lines, "Day-ahead prices in the last rounds of " + source.baseline().name, "round",
              price_label};
  for (const std::string& name : columns) chart.series.push_back({name, -1, static_cast<int>(chart.series.size())});
  stream.read(columns, {std::max<std::int64_t>(0, source.baseline().rounds - 200 * stream.every())},
              [&](const RoundStream::Piece& piece) {
                for (std::size_t c = 0; c < columns.size() && piece.replication_row == 0; ++c) {
                  for (std::size_t row = 0; row < piece.rows; ++row)
                    chart.series[c].add(
                        static_cast<double>(piece.first_round + static_cast<std::int64_t>(row) * stream.every()),
                        piece.columns[c][row]);
                }
              });
  return chart;
}

}  // namespace

void add_wholesale_section(const ReportSource& source, std::vector<Section>& sections) {
  const Measure* load = find_measure(source.baseline().metrics, "load_mw");
  if (load == nullptr || load->estimate.mean == 0) return;
  const Value scenario = source.experiment.settings_of(source.comparison.baseline);
  const std::string price_label = "price (" + source.baseline().metric("price_short").unit + ")";
  Section& section =
      sections.emplace_back(Section{"The day-ahead market", {}, {supply_and_demand(source, scenario, price_label)}});
  if (!RoundStream::exists(source.log, source.baseline().name)) return;
  section.charts.push_back(prices_by_node(source, price_label));
  Chart duration{Chart::Kind::lines, "Duration curve of the day-ahead price", "rounds with a higher price (%)",
                 price_label};
  for (const CaseResult* result : source.shown) {
    Sketch prices;
    RoundStream(source.log, result->name)
        .read({"day_ahead_price"}, result->measured, [&](const RoundStream::Piece& piece) {
          for (const double price : piece.columns.front()) prices.add(price);
        });
    add_duration_curve(duration.series.emplace_back(source.series_for(*result)), prices.buckets());
  }
  section.charts.push_back(duration);
}

}  // namespace brpsim
