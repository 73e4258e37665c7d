#include <fmt/format.h>

#include <algorithm>

#include "tools/output/numbers.hpp"
#include "tools/report/sections.hpp"

namespace brpsim {
namespace {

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

}  // namespace

void add_learning_section(const ReportSource& source, std::vector<Section>& sections) {
  Section& section = sections.emplace_back(Section{"Learning"});
  section.text.paragraph(fmt::format("Means over blocks of rounds, with 95% bands. The burn-in ends at round {}.{}",
                                     format_count(static_cast<double>(source.baseline().burn_in)),
                                     source.shown.size() < source.comparison.cases.size()
                                         ? " Curves are drawn for one learner, at the first point of any sweep."
                                         : ""));
  std::vector<std::pair<std::string, double>> curves;
  for (const char* name : {"brp_cost", "abs_system_imbalance_mw"}) {
    curves.emplace_back(name, 1);
    const std::string label = axis_label(source.baseline().metric(name));
    section.charts.push_back({Chart::Kind::lines,
                              capitalised(label.substr(0, label.rfind(" ("))) + " while the parties learn", "round",
                              label});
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

}  // namespace brpsim
