#include <algorithm>
#include <cmath>
#include <map>

#include "engine/parameters/check.hpp"
#include "tools/analysis/sensitivity.hpp"
#include "tools/report/sections.hpp"

namespace brpsim {
namespace {

std::optional<Chart> sweep_map(const ReportSource& source, const std::string& series, const std::string& metric) {
  const std::vector<std::string>& keys = source.comparison.sweep_keys;
  std::map<std::pair<double, double>, std::vector<double>> cells;
  for (const CaseResult& result : source.comparison.cases) {
    const auto x = parse_setting_number(result.point.at(0));
    const auto y = parse_setting_number(result.point.at(1));
    if (!x || !y || result.name.find("sample=") != std::string::npos) return std::nullopt;
    if (result.series() == series) cells[{*x, *y}].push_back(result.metric(metric).estimate.mean);
  }
  if (cells.size() > 2500) return std::nullopt;
  ChartSeries values{series};
  for (const auto& [place, means] : cells) {
    values.add(place.first, place.second);
    values.low.push_back(mean_of(means));
  }
  return Chart{Chart::Kind::heat,
               metric + " under " + series,
               keys[0],
               keys[1],
               {values},
               {},
               axis_label(source.baseline().metric(metric))};
}

}  // namespace

void add_sweep_section(const ReportSource& source, std::vector<Section>& sections) {
  const Comparison& comparison = source.comparison;
  if (comparison.sweep_keys.empty()) return;
  Section& section = sections.emplace_back(Section{"Along the sweep"});
  section.text.paragraph("Each curve is averaged over the other swept keys.");
  for (const std::string& metric : comparison.focus) {
    std::vector<Sensitivity> all = sensitivities(comparison, metric);
    all.resize(std::min(all.size(), most_curves));
    for (std::size_t key = 0; key < std::min(comparison.sweep_keys.size(), most_groups); ++key) {
      const bool numeric = !std::isnan(all.front().effects[key].levels.front().value) &&
                           std::ranges::none_of(all.front().effects[key].levels,
                                                [](const SweepLevel& l) { return std::isnan(l.value); });
      Chart chart{numeric ? Chart::Kind::lines : Chart::Kind::bars, metric + " along " + comparison.sweep_keys[key],
                  comparison.sweep_keys[key], axis_label(source.baseline().metric(metric))};
      for (const Sensitivity& found : all) {
        ChartSeries& series = chart.series.emplace_back(
            source.series_for(*std::ranges::find(comparison.cases, found.series, &CaseResult::series)));
        series.name = found.series;
        for (const SweepLevel& level : found.effects[key].levels) {
          if (!numeric && std::ranges::count(chart.rows, level.label) == 0) chart.rows.push_back(level.label);
          series.add(numeric ? level.value
                             : static_cast<double>(std::ranges::find(chart.rows, level.label) - chart.rows.begin()),
                     level.estimate);
        }
      }
      section.charts.push_back(chart);
    }
    for (std::size_t s = 0; s < all.size() && comparison.sweep_keys.size() > 1; ++s) {
      if (auto map = sweep_map(source, all[s].series, metric)) section.charts.push_back(*map);
    }
  }
}

}  // namespace brpsim
