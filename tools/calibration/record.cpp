#include "tools/calibration/record.hpp"

#include <fmt/format.h>

#include "scenarios/data/collection.hpp"

namespace brpsim {
namespace {

std::string source_of(const std::string& what, const TimeSeries& series) {
  return fmt::format("{}: '{}' in {}", what, series.name, std::filesystem::path(series.file).filename().string());
}

// The local zone, for the daily shape: the user's, or else the first that a file is written in.
void choose_zone(const std::vector<DataFile>& files, const Collection& collection, MarketRecord& record) {
  record.zone = files.front().timezone;
  for (const Dataset& dataset : collection.datasets()) {
    const auto zone = TimeZone::find(dataset.zone());
    if (record.zone.empty() && zone && !zone->is_fixed()) record.zone = zone->name();
    for (const ColumnInfo& column : dataset.columns()) {
      if (column.role != Role::none && column.unit.starts_with("GBP")) record.currency = "GBP";
    }
    for (const std::string& note : dataset.notes()) record.warnings.push_back(note);
  }
  if (record.zone.empty()) record.zone = "UTC";
  record.clock.zone = TimeZone::named(record.zone, {"--timezone"});
}

void read_prices(const Collection& collection, const RecordColumns& columns, const TimeGrid& grid,
                 MarketRecord& record) {
  const auto find = [&](Role role) { return collection.find({role, Dimension::price, columns.price, "--price"}); };
  const std::optional<TimeSeries> single = find(Role::imbalance_price);
  const std::optional<TimeSeries> when_short = single ? single : find(Role::price_short);
  const std::optional<TimeSeries> when_long = single ? single : find(Role::price_long);
  if (when_short && when_long) {
    record.sources.push_back(source_of("price", *when_short));
    record.price = sample_with_gaps(*when_short, grid);
    const std::vector<double> long_prices = sample_with_gaps(*when_long, grid);
    for (std::size_t round = 0; round < long_prices.size(); ++round) {
      if (record.imbalance_mw[round] > 0) record.price[round] = long_prices[round];
    }
  }
  if (const auto day_ahead =
          collection.find({Role::day_ahead_price, Dimension::price, columns.day_ahead, "--day-ahead"})) {
    record.sources.push_back(source_of("day-ahead price", *day_ahead));
    record.day_ahead_price = sample_with_gaps(*day_ahead, grid);
    record.day_ahead_rounds = std::max<std::int64_t>(1, usual_length(*day_ahead) / grid.step);
  }
}

}  // namespace

std::optional<Bids> MarketRecord::bids_at(std::size_t round) const {
  if (ladders.empty()) return std::nullopt;
  Bids all;
  for (const LadderHistory& history : ladders) {
    const TimedBids* period = period_at(history, start_of(round));
    if (period == nullptr || period->end <= start_of(round)) return std::nullopt;
    all.up.insert(all.up.end(), period->bids.up.begin(), period->bids.up.end());
    all.down.insert(all.down.end(), period->bids.down.begin(), period->bids.down.end());
  }
  return all;
}

MarketRecord read_record(const std::vector<DataFile>& files, const RecordColumns& columns) {
  MarketRecord record;
  Collection collection;
  for (const DataFile& file : files) {
    std::vector<LadderHistory> histories = read_ladder_histories(file);
    // A table of prices by volume level may carry the imbalance beside them.
    if (histories.empty() || histories.front().has_series) collection.add(file);
    std::ranges::move(histories, std::back_inserter(record.ladders));
  }
  record.ladders = join_by_product(std::move(record.ladders));
  for (const LadderHistory& history : record.ladders) record.sources.push_back("bids: " + history.product);

  Collection::Wanted wanted{Role::system_imbalance, Dimension::power, columns.imbalance, "--imbalance"};
  if (!columns.positive.empty()) wanted.positive_is_short = columns.positive == "short";
  const std::optional<TimeSeries> imbalance = collection.find(wanted);
  if (!imbalance || imbalance->observations.empty()) {
    throw InputError({files.front().path.string()}, "no file has a column that is known to be the system imbalance",
                     "name it with --imbalance, and its sign with --positive; 'brpsim data FILE' lists the columns");
  }
  record.sources.insert(record.sources.begin(), source_of("imbalance", *imbalance));
  const TimeGrid grid = grid_over(*imbalance);
  record.clock = {grid.start, grid.step, {}};
  record.imbalance_mw = sample_with_gaps(*imbalance, grid);
  choose_zone(files, collection, record);
  read_prices(collection, columns, grid, record);
  if (record.price.empty() && record.ladders.empty()) {
    throw InputError({files.front().path.string()}, "there are neither bids nor imbalance prices to fit a ladder to",
                     "add a file with either, or name the price's column with --price");
  }
  return record;
}

}  // namespace brpsim
