// How BRPs' positions answer what they know, as each case ends.
#include <fmt/format.h>

#include <cmath>
#include <map>

#include "agents/portfolio/brp_group.hpp"
#include "tools/analysis/market_replay.hpp"
#include "tools/report/sections.hpp"

namespace brpsim {
namespace {

constexpr std::int64_t observed_rounds = 2000;

// One group's mean position in bands of half a standard deviation of one figure.
class ResponseCurve {
 public:
  ResponseCurve(const BrpGroup& group, Observed figure) : group_(group), figure_(figure) {}

  void watch(std::size_t lanes) {
    constexpr std::size_t most_members = 8;
    const Situation known = group_.situation();
    const double sd_mw = figure_ == Observed::forecast ? known.forecast.sd * known.size_mw : known.signal_mw.sd;
    const double mean_mw = figure_ == Observed::forecast ? known.forecast.mean * known.size_mw : known.signal_mw.mean;
    const Cells cells = group_.cells();
    for (std::size_t member = 0; member < std::min(cells.members, most_members) && sd_mw > 0; ++member) {
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        const double seen_mw = observed_value(known, figure_, cells, cells.at(member, lane));
        Band& band = bands_[std::lround(2 * (seen_mw - mean_mw) / sd_mw)];
        band.seen_mw += seen_mw;
        band.position_mw += known.size_mw * group_.positions()[cells.at(member, lane)];
        ++band.count;
      }
    }
  }

  void draw(ChartSeries series, std::vector<Chart>& charts) const {
    constexpr double fewest = 30;
    for (const auto& [place, band] : bands_) {
      if (band.count >= fewest) series.add(band.seen_mw / band.count, band.position_mw / band.count);
    }
    if (series.x.empty()) return;
    const bool own = figure_ == Observed::forecast;
    const std::string title = fmt::format("Position of a '{}' BRP against its {}", group_.settings().name,
                                          own ? "own forecast" : "signal of the system");
    auto chart = std::ranges::find(charts, title, &Chart::title);
    if (chart == charts.end()) {
      chart = charts.insert(
          chart, {Chart::Kind::lines, title,
                  own ? "surplus that it expects of itself (MW)" : "surplus that it expects of the others (MW)",
                  "mean position (MW; positive is a purchase)"});
    }
    chart->series.push_back(std::move(series));
  }

 private:
  struct Band {
    double seen_mw = 0;
    double position_mw = 0;
    double count = 0;
  };

  const BrpGroup& group_;
  Observed figure_;
  std::map<long, Band> bands_;
};

}  // namespace

void add_behaviour_section(const ReportSource& source, std::vector<Section>& sections) {
  Section& section = sections.emplace_back(Section{"Behaviour"});
  for (const CaseResult* result : source.shown) {
    const Model model = source.model_of(*result);
    if (std::ranges::none_of(model.zones.front().groups,
                             [](const GroupSettings& group) { return group.information.has_value(); }))
      continue;
    MarketReplay replay(model, {source.log, result->name}, observed_rounds);
    std::vector<ResponseCurve> curves;
    for (const BrpGroup* group : replay.simulation().brps()) {
      for (const Observed figure : {Observed::forecast, Observed::signal}) {
        if (group->settings().information && curves.size() < 2 * most_groups) curves.emplace_back(*group, figure);
      }
    }
    replay.play([&](std::int64_t) {
      for (ResponseCurve& curve : curves) curve.watch(replay.lanes());
    });
    for (const ResponseCurve& curve : curves) curve.draw(source.series_for(*result), section.charts);
  }
  section.text.paragraph(
      section.charts.empty()
          ? "These BRPs have no forecast and no signal when they choose, so a design can do little more than shift "
            "their mean position. Real BRPs have both, and respond more. See 'information' in the scenario's keys."
          : "What a BRP buys before the gate, against what it knows. A steeper fall against its own forecast means "
            "that it closes more of its error. A steeper fall against its signal means that it leans more against the "
            "system's imbalance, which helps the system.");
}

}  // namespace brpsim
