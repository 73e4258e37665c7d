#include "tools/history/calibration/record.hpp"

#include <fmt/format.h>

#include "scenarios/src/data/collection.hpp"

namespace brpsim {
namespace {

// The local zone, for the daily shape: the user's, or else the first that a file is written in.
void choose_zone(const std::vector<DataFile>& files, const Collection& collection, MarketRecord& record) {
  record.zone = files.front().timezone;
  for (const Dataset& dataset : collection.datasets()) {
    const auto zone = TimeZone::find(dataset.market_zone());
    if (record.zone.empty() && zone && !zone->is_fixed()) record.zone = zone->name();
  }
  if (record.zone.empty()) record.zone = "UTC";
  record.clock.zone = TimeZone::named(record.zone, {"--timezone"});
}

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
    for (std::size_t round = 0; round < long_prices.size(); ++round) {
      if (record.imbalance_mw[round] > 0) record.price[round] = long_prices[round];
    }
  }
  const auto day_ahead = collection.find({Role::day_ahead_price, Dimension::price, columns.day_ahead, "--day-ahead"});
  const auto if_found = [](const std::optional<TimeSeries>& series) { return series ? &*series : nullptr; };
  record.currency = common_currency({if_found(when_short), if_found(when_long), if_found(day_ahead)});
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
    throw InputError({files.front().path.string()}, "no file has a column that is known to be the system imbalance",
                     "name it with --imbalance, and its sign with --positive; 'brpsim data FILE' lists the columns");
  }
  record.sources.insert(record.sources.begin(), "imbalance: " + source_of(*imbalance));
  const TimeGrid grid = grid_over(*imbalance);
  record.clock = {grid.start, grid.step, {}};
  record.imbalance_mw = sample_with_gaps(*imbalance, grid);
  choose_zone(files, collection, record);
  read_prices(collection, columns, *imbalance, record);
  if (record.currency.empty()) record.currency = "EUR";
  if (record.price.empty() && record.ladders.empty()) {
    throw InputError({files.front().path.string()}, "there are neither bids nor imbalance prices to fit a ladder to",
                     "add a file with either, or name the price's column with --price");
  }
  return record;
}

}  // namespace brpsim
