// The sections that need the log's rounds. Each case is read once, in pieces.

#include <algorithm>
#include <map>

#include "engine/statistics/sketch.hpp"
#include "scenarios/src/experiment/stored_scenario.hpp"
#include "tools/output/numbers.hpp"
#include "tools/report/sections.hpp"

namespace brpsim {
namespace {

struct Extremes {
  double sum = 0;
  double count = 0;
  double least = INFINITY;
  double most = -INFINITY;

  void add(double value) {
    sum += value;
    ++count;
    least = std::min(least, value);
    most = std::max(most, value);
  }
  [[nodiscard]] Estimate spread() const { return {sum / count, least, most}; }
};

struct RoundSummary {
  std::vector<Sketch::Bucket> imbalance, price_short, price_long, cost;
  std::map<long, Extremes> price_by_imbalance;  // the price of the side that worsens the system
  std::map<long, Extremes> price_by_time;       // of the first replication
  double count = 0;

  RoundSummary(const LogFile& log, const CaseResult& result, double band_mw, double block_rounds) {
    Sketch sketches[4];
    const RoundStream stream(log, result.name);
    stream.read({"system_imbalance_mw", "price_short", "price_long", "brp_cost"}, result.measured,
                [&](const RoundStream::Piece& piece) {
                  count += static_cast<double>(piece.rows);
                  for (std::size_t row = 0; row < piece.rows; ++row) {
                    for (std::size_t c = 0; c < 4; ++c) sketches[c].add(piece.columns[c][row]);
                    const double mw = piece.columns[0][row];
                    const double price = piece.columns[mw < 0 ? 1 : 2][row];
                    price_by_imbalance[std::lround(std::clamp(std::floor(mw / band_mw), -300.0, 300.0))].add(price);
                    const auto round =
                        static_cast<double>(piece.first_round + static_cast<std::int64_t>(row) * stream.every());
                    if (piece.replication_row == 0)
                      price_by_time[std::lround(std::floor(round / block_rounds))].add(price);
                  }
                });
    imbalance = sketches[0].buckets();
    price_short = sketches[1].buckets();
    price_long = sketches[2].buckets();
    cost = sketches[3].buckets();
  }
};

void add_histogram(ChartSeries& series, const std::vector<Sketch::Bucket>& imbalances, double band_mw) {
  std::map<long, double> shares;
  for (const Sketch::Bucket& bucket : imbalances) shares[std::lround(bucket.value / band_mw)] += bucket.share;
  for (const auto& [band, share] : shares) series.add(static_cast<double>(band) * band_mw, 100 * share / band_mw);
}

// Nothing if it changes with time, or cannot be rebuilt.
std::optional<ChartSeries> ladder_series(const ReportSource& source, double least_mw, double most_mw) {
  if (!source.comparison.sweep_keys.empty()) return std::nullopt;
  const StoredScenario stored(source.log);
  if (!stored.scenario.has("balancing") || stored.scenario.has("providers") || stored.scenario.has("reserves"))
    return std::nullopt;
  const Balancing balancing = stored.finished_experiment().model(source.comparison.baseline).zones.front().balancing;
  if (balancing.ladders->changes()) return std::nullopt;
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
  double least_mw = 0;
  double most_mw = 0;

  for (const CaseResult* result : source.shown) {
    if (!RoundStream::exists(source.log, result->name)) continue;
    const RoundSummary rounds(source.log, *result, band_mw, block_rounds);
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
    least_mw = std::min(least_mw, rounds.imbalance.front().value);
    most_mw = std::max(most_mw, rounds.imbalance.back().value);
  }
  if (tails.rows.empty()) return;
  if (const auto ladder = ladder_series(source, least_mw, most_mw)) against.series.push_back(*ladder);
  sections.push_back({"Imbalances and prices", {}, {histogram, against, short_curve, long_curve, in_time}});
  sections.back().text.paragraph("From the rounds after the burn-in that the log holds.");
  Section& risk = sections.emplace_back(Section{"Tail risk"});
  risk.text.paragraph("The BRPs' combined cost in a single round, in " + baseline.metric("brp_cost").unit +
                      ", over the measured rounds that the log holds. The last three columns need thousands of them, "
                      "and a thinned log can miss the worst.");
  risk.text.table(tails);
}

}  // namespace brpsim
