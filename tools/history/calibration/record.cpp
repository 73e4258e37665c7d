#include "tools/history/calibration/record.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenarios/src/data/collection.hpp"

namespace brpsim {
namespace {

void read_prices(const Collection& collection, const RecordColumns& columns, const TimeSeries& imbalance,
                 MarketRecord& record) {
  const TimeGrid grid = grid_over(imbalance);
  const auto find = [&](Role role) { return collection.find({role, Dimension::price, columns.price, "--price"}); };
  const std::optional<TimeSeries> single = find(Role::imbalance_price);
  const std::optional<TimeSeries> when_short = single ? single : find(Role::price_short);
  const std::optional<TimeSeries> when_long = single ? single : find(Role::price_long);
  if (when_short && when_long) {
    record.sources.push_back("price: " + source_of(*when_short));
    record.price = sample_with_gaps(*when_short, grid);
    const std::vector<double> long_prices = sample_with_gaps(*when_long, grid);
    // A column that the user names may be the price on the system's side of a rule with two.
    const bool tells_gap = columns.wants_evidence && columns.price.empty();
    for (std::size_t round = 0; round < long_prices.size(); ++round) {
      if (tells_gap) record.price_gap.push_back(record.price[round] - long_prices[round]);
      if (record.imbalance_mw[round] > 0) record.price[round] = long_prices[round];
    }
  }
  const auto day_ahead = collection.find({Role::day_ahead_price, Dimension::price, columns.day_ahead, "--day-ahead"});
  const auto if_found = [](const std::optional<TimeSeries>& series) { return series ? &*series : nullptr; };
  std::optional<TimeSeries> index;
  if (columns.wants_evidence)
    index = collection.find({Role::intraday_price, Dimension::price, columns.intraday, "--intraday"});
  record.currency = common_currency({if_found(when_short), if_found(when_long), if_found(day_ahead), if_found(index)});
  if (index) {
    record.sources.push_back("intraday index: " + source_of(*index));
    record.intraday_price = sample_with_gaps(*index, grid);
  }
  for (const auto& assumed : {check_sign(imbalance, if_found(when_short), "with --positive short or --positive long"),
                              assumed_unit(imbalance, Dimension::power)}) {
    if (assumed) record.warnings.push_back(*assumed);
  }
  if (day_ahead) {
    record.sources.push_back("day-ahead price: " + source_of(*day_ahead));
    record.day_ahead_price = sample_with_gaps(*day_ahead, grid);
    record.day_ahead_rounds = std::max<std::int64_t>(1, usual_length(*day_ahead) / grid.step);
  }
}

void read_evidence(const Collection& collection, const RecordColumns& columns, const TimeGrid& grid,
                   MarketRecord& record) {
  for (const Role role : {Role::direction, Role::regulation_state}) {
    if (const auto state = collection.find({role, Dimension::price, "", "--layout"}))
      record.regulation_state = sample_with_gaps(*state, grid);
  }
  const auto forecast = collection.find({Role::renewable_forecast, Dimension::power, columns.forecast, "--forecast"});
  const auto outturn = collection.find({Role::renewable_outturn, Dimension::power, columns.outturn, "--outturn"});
  if (forecast.has_value() != outturn.has_value() && !(columns.forecast + columns.outturn).empty())
    throw InputError({forecast ? "--forecast" : "--outturn"}, "a forecast tells something only beside its outturn",
                     "give both --forecast and --outturn");
  if (!forecast || !outturn) return;
  record.sources.push_back("forecast: " + source_of(*forecast));
  record.sources.push_back("outturn: " + source_of(*outturn));
  record.forecast_error_mw = sample_with_gaps(*outturn, grid);
  std::ranges::transform(record.forecast_error_mw, sample_with_gaps(*forecast, grid), record.forecast_error_mw.begin(),
                         std::minus());
}

}  // namespace

std::optional<Bids> MarketRecord::bids_at(std::size_t round) const {
  const std::vector<const TimedBids*> periods = periods_covering(ladders, start_of(round));
  return periods.empty() ? std::nullopt : std::optional(stacked(periods));
}

MarketRecord read_record(const std::vector<DataFile>& files, const RecordColumns& columns) {
  MarketRecord record;
  const Collection collection(files);
  record.ladders = collection.ladders();
  record.warnings = collection.notes();
  for (const LadderHistory& history : record.ladders) record.sources.push_back("bids: " + history.product);

  Collection::Wanted wanted{Role::system_imbalance, Dimension::power, columns.imbalance, "--imbalance"};
  if (!columns.positive.empty()) wanted.positive_is_short = columns.positive == "short";
  const std::optional<TimeSeries> imbalance = collection.find(wanted);
  if (!imbalance || imbalance->observations.empty()) {
    throw InputError({files.front().path.string()},
                     "no file has a column that is known to be the system imbalance and that holds numbers",
                     "name it with --imbalance, and its sign with --positive; 'brpsim data FILE' lists the columns");
  }
  record.sources.insert(record.sources.begin(), "imbalance: " + source_of(*imbalance));
  const TimeGrid grid = grid_over(*imbalance);
  record.clock = {grid.start, grid.step, {}};
  record.imbalance_mw = sample_with_gaps(*imbalance, grid);
  record.zone = collection.local_zone();
  record.clock.zone = TimeZone::named(record.zone, {"--timezone"});
  read_prices(collection, columns, *imbalance, record);
  if (columns.wants_evidence) read_evidence(collection, columns, grid, record);
  if (record.currency.empty()) record.currency = "EUR";
  if (record.price.empty() && record.ladders.empty()) {
    throw InputError({files.front().path.string()}, "there are neither bids nor imbalance prices to fit a ladder to",
                     "add a file with either, or name the price's column with --price");
  }
  return record;
}

}  // namespace brpsim
