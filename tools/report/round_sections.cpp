// The sections on how single rounds are distributed: tails, prices and hours.

#include <algorithm>
#include <map>

#include "engine/statistics/sketch.hpp"
#include "tools/output/numbers.hpp"
#include "tools/report/round_summary.hpp"
#include "tools/report/sections.hpp"

namespace brpsim {
namespace {

void add_histogram(ChartSeries& series, const std::vector<Sketch::Bucket>& imbalances, double band_mw) {
  std::map<long, double> shares;
  for (const Sketch::Bucket& bucket : imbalances) shares[std::lround(bucket.value / band_mw)] += bucket.share;
  for (const auto& [band, share] : shares) series.add(static_cast<double>(band) * band_mw, 100 * share / band_mw);
}

std::vector<std::string> tail_row(const std::string& name, const RoundSummary& rounds, const Measure* beyond) {
  std::vector<std::string> row{name};
  for (const auto* buckets : {&rounds.imbalance, &rounds.price}) {
    for (const double share : {0.01, 0.05, 0.95, 0.99}) row.push_back(format_amount(quantile_of(*buckets, share)));
  }
  row.push_back(beyond != nullptr ? format_percent(beyond->estimate.mean) : "");
  return row;
}

void add_hours(ChartSeries& series, std::span<const Extremes> hours) {
  for (std::size_t hour = 0; hour < hours.size(); ++hour) {
    if (hours[hour].count > 0) series.add(static_cast<double>(hour), hours[hour].spread().mean);
  }
}

// Nothing if it changes with time, or cannot be rebuilt.
std::optional<ChartSeries> ladder_series(const ReportSource& source, double least_mw, double most_mw) {
  if (!source.comparison.sweep_keys.empty()) return std::nullopt;
  const StoredScenario& stored = source.stored;
  if (!stored.scenario.has("balancing") || stored.scenario.has("providers") || stored.scenario.has("reserves"))
    return std::nullopt;
  const Balancing balancing = source.model_of(source.baseline()).zones.front().balancing;
  if (balancing.ladders->changes() || balancing.moves) return std::nullopt;
  const double offset =
      balancing.rules.relative_to_day_ahead ? source.baseline().metric("day_ahead_price").estimate.mean : 0;
  std::vector<std::pair<double, double>> corners;
  for (const double sign : {-1.0, 1.0}) {
    const double reach = sign < 0 ? -least_mw : most_mw;
    for (const MeritOrder::Step& step :
         balancing.ladders->at(0).side(sign < 0 ? Direction::up : Direction::down).steps()) {
      if (step.from_mw >= reach) break;
      corners.insert(corners.end(), {{sign * step.from_mw, step.price + offset},
                                     {sign * std::min(step.to_mw, reach), step.price + offset}});
    }
    if (sign < 0) std::ranges::reverse(corners);
  }
  ChartSeries series{"ladder"};
  for (const auto& [mw, price] : corners) series.add(mw, price);
  return series;
}

}  // namespace

// Finer toward both ends, which are the extremes themselves.
void add_duration_curve(ChartSeries& series, const std::vector<Sketch::Bucket>& prices) {
  std::vector<double> percents{0, 0.01, 0.1, 0.25};
  for (int half = 1; half < 200; ++half) percents.push_back(half / 2.0);
  percents.insert(percents.end(), {99.75, 99.9, 99.99, 100});
  for (const double percent : percents) series.add(percent, quantile_of(prices, percent == 0 ? 2 : 1 - percent / 100));
}

void add_round_sections(const ReportSource& source, std::vector<Section>& sections) {
  const CaseResult& baseline = source.baseline();
  const std::string price_label = "price (" + baseline.metric("price_short").unit + ")";
  const double band_mw = std::max(baseline.metric("abs_system_imbalance_mw").estimate.mean / 6, 1e-6);
  const double block_rounds = std::ceil(static_cast<double>(baseline.rounds - baseline.measured.first) / 200);
  const auto lines = [](const char* title, const char* x_label, const std::string& y_label) {
    return Chart{Chart::Kind::lines, title, x_label, y_label};
  };
  Chart histogram = lines("Distribution of the system imbalance", "system imbalance (MW; positive is long)",
                          "share of rounds (% per MW)");
  Chart against = lines("Price against imbalance, for the side that worsens it",
                        "system imbalance (MW; positive is long)", "mean " + price_label);
  Chart short_curve = lines("Duration curve of the short price", "rounds with a higher price (%)", price_label);
  Chart long_curve = lines("Duration curve of the long price", "rounds with a higher price (%)", price_label);
  Chart in_time = lines("Price over time in one replication: mean, lowest and highest", "round", price_label);
  TextTable tails{{"case", "rounds", "median", "95% quantile", "99% quantile", "mean of the worst 1%", "worst"}};
  const NumberFormat money({baseline.metric("brp_cost").estimate});
  const std::string price_unit = baseline.metric("price_short").unit;
  const bool has_reserves = find_measure(baseline.metrics, "reserve_exceeded_share") != nullptr;
  TextTable percentiles{{"case", "imbalance, 1% (MW)", "5%", "95%", "99%", "price, 1% (" + price_unit + ")", "5%",
                         "95%", "99%", has_reserves ? "time beyond the reserves" : "time beyond the bids"}};
  Chart hourly_size = lines("Size of the imbalance by hour", "local hour", "mean size (MW)");
  Chart hourly_price = lines("Imbalance price by hour", "local hour", "mean " + price_label);
  hourly_size.from_zero = hourly_price.from_zero = true;
  bool follows_the_day = false;
  double least_mw = 0;
  double most_mw = 0;

  for (const CaseResult* result : source.shown) {
    const RoundSummary rounds(source, *result, band_mw, block_rounds);
    if (rounds.cost.empty()) continue;
    const auto series_in = [&](Chart& chart) -> ChartSeries& {
      return chart.series.emplace_back(source.series_for(*result));
    };
    add_histogram(series_in(histogram), rounds.imbalance, band_mw);
    add_duration_curve(series_in(short_curve), rounds.price_short);
    add_duration_curve(series_in(long_curve), rounds.price_long);
    series_in(against).dots = true;
    for (const auto& [band, prices] : rounds.price_by_imbalance)
      against.series.back().add((static_cast<double>(band) + 0.5) * band_mw, prices.spread().mean);
    if (result == &baseline || in_time.series.empty()) {
      in_time.series = {source.series_for(*result)};
      for (const auto& [block, prices] : rounds.price_by_time)
        in_time.series.back().add(static_cast<double>(block) * block_rounds, prices.spread());
    }
    tails.rows.push_back({result->name, format_count(rounds.count), money.plain(quantile_of(rounds.cost, 0.5)),
                          money.plain(quantile_of(rounds.cost, 0.95)), money.plain(quantile_of(rounds.cost, 0.99)),
                          money.plain(upper_tail_mean(rounds.cost, 0.01)), money.plain(rounds.cost.back().value)});
    const Measure* beyond = find_measure(result->metrics, has_reserves ? "reserve_exceeded_share" : "unserved_share");
    percentiles.rows.push_back(tail_row(result->name, rounds, beyond));
    add_hours(series_in(hourly_size), rounds.size_by_hour);
    add_hours(series_in(hourly_price), rounds.price_by_hour);
    follows_the_day |= rounds.follows_the_day;
    least_mw = std::min(least_mw, rounds.imbalance.front().value);
    most_mw = std::max(most_mw, rounds.imbalance.back().value);
  }
  if (tails.rows.empty()) return;
  if (const auto ladder = ladder_series(source, least_mw, most_mw)) against.series.push_back(*ladder);
  Section& risk = sections.emplace_back(Section{"Tails", {}, {histogram, short_curve, long_curve}});
  risk.text.paragraph(std::string("Percentiles of single rounds. A negative imbalance is a shortage, and the price is "
                                  "that of the side that worsens the system. ") +
                      (RoundStream::exists(source.log, baseline.name)
                           ? "They are from the measured rounds that the log holds."
                           : "The log holds no rounds, so they are from running each case on for a while."));
  risk.text.table(percentiles);
  risk.text.paragraph("The BRPs' combined cost in a single round, in " + baseline.metric("brp_cost").unit +
                      ". The last three columns need thousands of rounds, and a thinned log can miss the worst.");
  risk.text.table(tails);
  sections.push_back({"Price against imbalance", {}, {against, in_time}});
  sections.push_back({"By hour", {}, {hourly_size, hourly_price}});
  if (!follows_the_day)
    sections.back().text.paragraph(
        "Nothing in this scenario depends on the time of day, so the hours differ by chance only.");
}

}  // namespace brpsim
