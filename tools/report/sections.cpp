// The sections that any log can fill.
#include "tools/report/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/parameters/check.hpp"
#include "tools/analysis/audit_output.hpp"
#include "tools/analysis/sensitivity.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

constexpr std::size_t most_curves = 10;
constexpr std::size_t most_bars = 40;
constexpr std::size_t most_groups = 6;

int place_of(const std::vector<CaseResult>& cases, const CaseResult& wanted, std::string CaseResult::*member) {
  std::vector<std::string> seen;
  for (const CaseResult& result : cases) {
    if (result.*member == wanted.*member) break;
    if (std::ranges::count(seen, result.*member) == 0) seen.push_back(result.*member);
  }
  return static_cast<int>(seen.size());
}

// Each case's policy over time, averaged over the replications.
void add_policy_maps(const ReportSource& source, Section& section) {
  for (const CaseResult* result : source.shown) {
    const hdf5::Group policies = source.log.case_group(result->name).group("policies");
    if (policies.children().empty()) continue;
    const std::string group = policies.children().back();
    const std::vector<double> ends = policies.dataset(group + "/rounds_done").read();
    const std::vector<double> options = policies.dataset(group + "/option").read();
    const std::vector<double> chances = policies.dataset(group + "/probability").read();
    ChartSeries cells{result->name};
    for (std::size_t i = 0; i < ends.size() * options.size() && options.size() <= 50; ++i) {
      cells.add(ends[i / options.size()], 100 * options[i % options.size()]);
      double& share = cells.low.emplace_back();
      for (std::size_t at = i; at < chances.size(); at += ends.size() * options.size())
        share += 100 * chances[at] / static_cast<double>(result->replications);
    }
    if (cells.x.empty()) continue;
    section.charts.push_back({Chart::Kind::heat,
                              fmt::format("Positions of {} under {}", group, result->name),
                              "round",
                              "position (% of size)",
                              {cells},
                              {},
                              "chance (%)"});
  }
}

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

Chart bars_by_case(const ReportSource& source, const std::string& title, const std::string& label,
                   const EstimateOfCase& estimate_of) {
  Chart chart{Chart::Kind::bars, title, "case", label};
  for (const CaseResult& result : source.comparison.cases) {
    const std::optional<Estimate> estimate = chart.rows.size() < most_bars ? estimate_of(result) : std::nullopt;
    if (!estimate) continue;
    chart.series.push_back(source.series_for(result));
    chart.series.back().add(static_cast<double>(chart.rows.size()), *estimate);
    chart.rows.push_back(result.name);
  }
  if (source.comparison.cases.size() > most_bars + 1) chart.title += fmt::format(" (the first {} cases)", most_bars);
  return chart;
}

ReportSource::ReportSource(const LogFile& from, const Comparison& compared) : log(from), comparison(compared) {
  const bool all_fit = compared.cases.size() <= most_curves && compared.sweep_keys.empty();
  for (const CaseResult& result : compared.cases) {
    if (shown.size() < most_curves &&
        (all_fit || (result.point == baseline().point && result.learner == baseline().learner)))
      shown.push_back(&result);
  }
}

ChartSeries ReportSource::series_for(const CaseResult& result) const {
  constexpr int colours = 8;
  const int design = place_of(comparison.cases, result, &CaseResult::design);
  return {result.name, design, design / colours + place_of(comparison.cases, result, &CaseResult::learner)};
}

std::string axis_label(const Measure& measure) {
  const std::map<std::string, std::string> plain = {{"brp_cost", "BRPs' cost"},
                                                    {"abs_system_imbalance_mw", "mean size of the imbalance"},
                                                    {"balancing_cost", "balancing cost"},
                                                    {"price_short", "the short price"},
                                                    {"tso_balance", "operator's balance"}};
  const bool is_money = measure.name.ends_with("cost") || measure.name.ends_with("balance");
  return fmt::format("{} ({}{})", plain.contains(measure.name) ? plain.at(measure.name) : measure.name,
                     measure.unit == "1" ? "share" : measure.unit, is_money ? " per round" : "");
}

void add_difference_sections(const ReportSource& source, std::vector<Section>& sections) {
  if (source.comparison.cases.size() < 2) return;
  Section& section = sections.emplace_back(Section{"Differences from " + source.baseline().name});
  section.text.paragraph(
      "Every case met the same forecast errors, so differences are taken within each replication. Whiskers are 95% "
      "intervals.");
  for (const char* name : {"brp_cost", "abs_system_imbalance_mw", "balancing_cost", "price_short"}) {
    const Measure& measure = source.baseline().metric(name);
    section.charts.push_back(
        bars_by_case(source, measure.help, "difference in " + axis_label(measure), [&](const CaseResult& result) {
          return &result == &source.baseline() ? std::nullopt : result.metric(name).difference;
        }));
  }
}

void add_learning_section(const ReportSource& source, std::vector<Section>& sections) {
  Section& section = sections.emplace_back(Section{"Learning"});
  section.text.paragraph(fmt::format("Means over blocks of rounds, with 95% bands. The burn-in ends at round {}.{}",
                                     format_count(static_cast<double>(source.baseline().burn_in)),
                                     source.shown.size() < source.comparison.cases.size()
                                         ? " From here on, curves are drawn for the baseline's learner and point only."
                                         : ""));
  std::vector<std::pair<std::string, double>> curves;
  for (const char* name : {"brp_cost", "abs_system_imbalance_mw"}) {
    curves.emplace_back(name, 1);
    section.charts.push_back(
        {Chart::Kind::lines, source.baseline().metric(name).help, "round", axis_label(source.baseline().metric(name))});
  }
  for (std::size_t g = 0; g < std::min(most_groups, source.baseline().groups.size()); ++g) {
    curves.emplace_back(source.baseline().groups[g].name + "/position", 100);
    section.charts.push_back(
        {Chart::Kind::lines, "Mean position of " + source.baseline().groups[g].name, "round", "position (% of size)"});
  }
  for (const CaseResult* result : source.shown) {
    const TraceTable trace(source.log, result->name);
    for (std::size_t c = 0; c < curves.size(); ++c) {
      ChartSeries& series = section.charts[c].series.emplace_back(source.series_for(*result));
      for (std::size_t b = 0; b < trace.blocks();) {
        // A stub of a block is far noisier than the rest, so it joins the one before it.
        const bool stub_follows = b + 2 <= trace.blocks() &&
                                  2 * (trace.edges[b + 2] - trace.edges[b + 1]) < trace.edges[b + 1] - trace.edges[b];
        const std::size_t end = b + (stub_follows ? 2 : 1);
        std::vector<double> means = trace.means_over(trace.quantity(curves[c].first), b, end);
        for (double& mean : means) mean *= curves[c].second;
        series.add((trace.edges[b] + trace.edges[end]) / 2, estimate_mean(means));
        b = end;
      }
    }
  }
  add_policy_maps(source, section);
}

void add_payer_section(const ReportSource& source, std::vector<Section>& sections) {
  Section& section = sections.emplace_back(Section{"Who pays"});
  Chart by_group{Chart::Kind::bars, "Imbalance cost by group", "group",
                 "cost (" + source.baseline().metric("price_short").unit + " of portfolio)"};
  for (std::size_t g = 0; g < std::min(2 * most_groups, source.baseline().groups.size()); ++g)
    by_group.rows.push_back(source.baseline().groups[g].name);
  for (const CaseResult* result : source.shown) {
    ChartSeries& series = by_group.series.emplace_back(source.series_for(*result));
    for (std::size_t g = 0; g < std::min(by_group.rows.size(), result->groups.size()); ++g) {
      if (const Measure* cost = find_measure(result->groups[g].measures, "cost_per_mwh"))
        series.add(static_cast<double>(g), cost->estimate);
    }
  }
  section.charts = {by_group,
                    bars_by_case(source, "What the operator keeps", axis_label(source.baseline().metric("tso_balance")),
                                 [](const CaseResult& result) { return result.metric("tso_balance").estimate; })};
}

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

Section audit_section(const ReportSource& source, const Audit& audit) {
  const auto gap_of = [&](const CaseResult& result) -> std::optional<Estimate> {
    const auto found = std::ranges::find(audit.cases, result.name, &CaseAudit::name);
    return found == audit.cases.end() ? std::nullopt : std::optional(found->nash_gap);
  };
  return {"Is it an equilibrium?",
          describe_deviations(audit),
          {bars_by_case(source, "What BRPs could still gain by deviating",
                        "nash_gap (" + audit.currency + " per round)", gap_of)}};
}

Section reproduction_section(const ReportSource& source) {
  const hdf5::Group& root = source.log.root();
  Section section{"To reproduce this"};
  section.text.paragraph(
      fmt::format("Save the scenario below, and run it with brpsim {}. The charts are drawn by Chart.js (MIT licence).",
                  root.text_attribute("brpsim_version")));
  TextTable files{{"data file", "checksum"}, {}, 2};
  for (const std::string& name : root.attributes()) {
    if (name.starts_with("checksum:"))
      files.rows.push_back({name.substr(name.find(':') + 1), root.text_attribute(name)});
  }
  if (!files.rows.empty()) section.text.table(files);
  section.listing = root.text_attribute("scenario");
  return section;
}

}  // namespace brpsim
