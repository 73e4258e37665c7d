#include <algorithm>
#include <cmath>
#include <map>

#include "tools/history/repricing/repricing_output.hpp"
#include "tools/report/sections.hpp"

namespace brpsim {
namespace {

// The published prices, in grey, or a design's.
struct PriceSource {
  ChartSeries style;
  std::function<Prices(std::size_t row)> at;
  std::optional<Bill> bill;
};

std::vector<PriceSource> price_sources(const SettledHistory& settled) {
  std::vector<PriceSource> sources{
      {{"published"}, [&](std::size_t row) { return settled.history.published(row); }, settled.published}};
  for (const Repricing& design : settled.designs)
    sources.push_back({{design.name, static_cast<int>(sources.size()) - 1},
                       [&](std::size_t row) { return design.prices[row]; },
                       design.bill});
  return sources;
}

void add_curves(const SettledHistory& settled, const PriceSource& source, double Prices::*side, Chart& duration,
                Chart& by_day) {
  Sketch sketch;
  std::map<std::int64_t, std::vector<double>> days;
  for (std::size_t row = 0; row < settled.history.size(); ++row) {
    const double price = source.at(row).*side;
    if (!settled.is_common[row] || std::isnan(price)) continue;
    sketch.add(price);
    days[(settled.history.row(row).start - settled.history.row(0).start) / std::chrono::days(1)].push_back(price);
  }
  if (days.empty()) return;
  add_duration_curve(duration.series.emplace_back(source.style), sketch.buckets());
  ChartSeries& means = by_day.series.emplace_back(source.style);
  for (const auto& [day, prices] : days) means.add(static_cast<double>(day), mean_of(prices));
}

}  // namespace

std::vector<Section> repricing_sections(const SettledHistory& settled) {
  const std::string money = settled.history.currency().empty() ? "money" : settled.history.currency();
  const std::string price_label = "price (" + money + "/MWh)";
  const std::vector<PriceSource> sources = price_sources(settled);
  Section prices{"Prices"};
  for (const auto& [name, side] : {std::pair("short", &Prices::price_short), std::pair("long", &Prices::price_long)}) {
    Chart duration{Chart::Kind::lines, std::string("Duration curve of the ") + name + " price",
                   "periods with a higher price (%)", price_label};
    Chart by_day{Chart::Kind::lines, std::string("Mean ") + name + " price by day", "days from the first row",
                 price_label};
    for (const PriceSource& source : sources) add_curves(settled, source, side, duration, by_day);
    prices.charts.insert(prices.charts.end(), {duration, by_day});
  }
  Chart bills{Chart::Kind::bars, "What the party pays, net", "prices",
              "net payment (" + money + "; negative is income)"};
  for (const PriceSource& source : sources) {
    if (!source.bill || source.bill->periods == 0) continue;
    bills.series.emplace_back(source.style)
        .add(static_cast<double>(bills.rows.size()), source.bill->paid - source.bill->received);
    bills.rows.push_back(source.style.name);
  }
  if (bills.rows.empty()) {
    bills = prices.charts.front();
    prices.charts.erase(prices.charts.begin());
  }
  return {{.title = "The answer", .text = summarise(settled), .charts = {bills}, .is_front = true},
          prices,
          {"All figures", describe(settled)}};
}

}  // namespace brpsim
