#include "tools/history/calibration/calibration_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"
#include "tools/report/sections.hpp"

namespace brpsim {
namespace {

TextTable held_back_table(const Calibration& fit) {
  TextTable distributions{{"", "recorded", "simulated", "naive"}};
  for (const FitCheck& check : fit.distributions) {
    const NumberFormat format(check.name.ends_with("autocorrelation") ? 2 : 1);
    distributions.rows.push_back(
        {check.label, format.plain(check.recorded), format.plain(check.fitted), format.plain(check.naive)});
  }
  return distributions;
}

Value process_json(const ProcessFit& process) {
  return json_object({{"mean", process.mean},
                      {"sd", process.sd},
                      {"autocorrelation", process.autocorrelation},
                      {"df", process.degrees_of_freedom.value_or(std::nan(""))},
                      {"daily_shape", process.daily_shape}});
}

std::string fit_sentences(const Calibration& fit, const std::string& path) {
  const auto figure = [&](const char* name) { return *std::ranges::find(fit.distributions, name, &FitCheck::name); };
  const FitCheck sd = figure("imbalance_sd");
  const FitCheck low = figure("price_q5");
  const FitCheck high = figure("price_q95");
  const auto day = [&](std::size_t round) { return format_instant(fit.record.start_of(round)).substr(0, 10); };
  return fmt::format(
      "{} holds a market fitted to the record from {} to {}. On the rest, which the fit did not see, its imbalance has "
      "a standard deviation of {} MW, against {} MW recorded. "
      "Nine in ten of its prices lie from {} to {} {}/MWh, against {} to {} recorded.",
      path, day(0), day(fit.fitted_rounds), format_amount(sd.fitted), format_amount(sd.recorded),
      format_amount(low.fitted), format_amount(high.fitted), fit.record.currency, format_amount(low.recorded),
      format_amount(high.recorded));
}

Chart ladder_chart(const Calibration& fit) {
  const MarketRecord& record = fit.record;
  Chart chart{Chart::Kind::lines, "The fitted ladder, and the recorded prices",
              "system imbalance (MW; positive is long)",
              fmt::format("price{} ({}/MWh)", fit.ladder.relative ? " less day-ahead" : "", record.currency)};
  const double band_mw = std::max(fit.imbalance.sd / 4, 1e-6);
  std::map<long, std::vector<double>> bands;
  for (std::size_t round = 0; round < record.price.size(); ++round) {
    const double price = record.price[round] - (fit.ladder.relative ? record.day_ahead_price[round] : 0);
    if (!std::isnan(price + record.imbalance_mw[round]))
      bands[std::lround(std::floor(record.imbalance_mw[round] / band_mw))].push_back(price);
  }
  ChartSeries recorded{.name = "recorded mean", .dots = true};
  for (const auto& [band, prices] : bands) recorded.add((static_cast<double>(band) + 0.5) * band_mw, mean_of(prices));
  chart.series.push_back(recorded);
  for (const double sign : {-1.0, 1.0}) {
    ChartSeries& side =
        chart.series.emplace_back(ChartSeries{sign < 0 ? "upward bids" : "downward bids", sign < 0 ? 1 : 0});
    for (double mw = 0; const Bid& bid : sign < 0 ? fit.ladder.bids.up : fit.ladder.bids.down) {
      side.add(sign * mw, bid.price);
      mw += std::min(bid.mw, 3 * fit.imbalance.sd);
      side.add(sign * mw, bid.price);
    }
  }
  return chart;
}

Chart spans_chart(const Calibration& fit) {
  Chart chart{Chart::Kind::lines, "Duration curve of the recorded imbalance", "periods with a higher imbalance (%)",
              "system imbalance (MW; positive is long)"};
  const std::span<const double> all(fit.record.imbalance_mw);
  for (const bool is_held_back : {false, true}) {
    Sketch sketch;
    for (const double mw : is_held_back ? all.subspan(fit.fitted_rounds) : all.first(fit.fitted_rounds)) {
      if (!std::isnan(mw)) sketch.add(mw);
    }
    add_duration_curve(
        chart.series.emplace_back(ChartSeries{is_held_back ? "held back" : "fitted on", is_held_back ? 1 : 0}),
        sketch.buckets());
  }
  return chart;
}

}  // namespace

Document summarise(const Calibration& fit, const std::string& path) {
  Document document;
  document.paragraph(fit_sentences(fit, path));
  document.paragraph("The scenario carries these notes into every result:");
  for (const auto* notes : {&fit.record.warnings, &fit.assumptions}) {
    for (const std::string& note : *notes) document.bullet(capitalised(note) + ".");
  }
  TextTable table = held_back_table(fit);
  table.header = {"held back", "recorded", "simulated"};
  for (std::vector<std::string>& row : table.rows) row.resize(table.header.size());
  document.table(table);
  return document;
}

std::vector<Section> calibration_sections(const Calibration& fit, const std::string& path) {
  Chart by_hour{Chart::Kind::lines,
                "The imbalance's daily shape",
                "local hour",
                "difference from the mean (MW)",
                {{"fitted", 0}}};
  for (std::size_t hour = 0; hour < fit.imbalance.daily_shape.size(); ++hour)
    by_hour.series.front().add(static_cast<double>(hour), fit.imbalance.daily_shape[hour]);
  return {{.title = "The answer", .text = summarise(fit, path), .charts = {ladder_chart(fit)}, .is_front = true},
          {"The fit", describe(fit), {spans_chart(fit), by_hour}},
          {.title = "The scenario", .listing = fit.scenario}};
}

Document describe(const Calibration& fit) {
  const MarketRecord& record = fit.record;
  const std::string split = format_instant(record.start_of(fit.fitted_rounds));
  Document document;
  document.heading(fmt::format("Fitted on {} to {}", format_instant(record.start_of(0)), split));
  TextTable sources{{}};
  for (const std::string& source : record.sources) sources.rows.push_back({source});
  document.table(sources);

  document.heading(
      fmt::format("Held back: {} to {}", split, format_instant(record.start_of(record.imbalance_mw.size()))));
  document.table(held_back_table(fit));
  TextTable errors{{"mean absolute error", "fitted", "naive"}};
  for (const FitCheck& check : fit.errors)
    errors.rows.push_back({check.label, NumberFormat(1).plain(check.fitted), NumberFormat(1).plain(check.naive)});
  document.table(errors);
  document.paragraph("The naive model has an independent normal imbalance, and settles at the day-ahead price.");
  return document;
}

Value as_json(const Calibration& fit, const std::string& path) {
  const auto bid_json = [](const Bid& bid) { return json_object({{"mw", bid.mw}, {"price", bid.price}}); };
  return json_object(
      {{"scenario", path},
       {"split", format_instant(fit.record.start_of(fit.fitted_rounds))},
       {"sources", fit.record.sources},
       {"warnings", fit.record.warnings},
       {"assumptions", fit.assumptions},
       {"imbalance", process_json(fit.imbalance)},
       {"day_ahead", process_json(fit.day_ahead)},
       {"ladder", json_object({{"from_bids", fit.ladder.from_bids},
                               {"relative_to_day_ahead", fit.ladder.relative},
                               {"up", json_list(fit.ladder.bids.up, bid_json)},
                               {"down", json_list(fit.ladder.bids.down, bid_json)}})},
       {"held_back",
        json_by_name(
            fit.distributions,
            [](const FitCheck& check) {
              return json_object({{"recorded", check.recorded}, {"simulated", check.fitted}, {"naive", check.naive}});
            })},
       {"errors", json_by_name(fit.errors, [](const FitCheck& check) {
          return json_object({{"fitted", check.fitted}, {"naive", check.naive}});
        })}});
}

}  // namespace brpsim
