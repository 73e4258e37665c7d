#include "tools/report/round_summary.hpp"

#include <algorithm>

#include "tools/analysis/market_replay.hpp"

namespace brpsim {

RoundSummary::RoundSummary(const ReportSource& source, const CaseResult& result, double band_mw, double block_rounds) {
  const std::vector<std::string> columns{"system_imbalance_mw", "price_short", "price_long", "brp_cost"};
  const Model model = source.model_of(result);
  follows_the_day = model.follows_the_day || model.has_recorded_inputs;
  std::array<Sketch, 4> sketches;
  Sketch prices;
  const auto add = [&](std::int64_t round, std::size_t replication, const auto& value_in) {
    ++count;
    for (std::size_t c = 0; c < columns.size(); ++c) sketches[c].add(value_in(c));
    const double mw = value_in(0);
    const double paid = value_in(mw < 0 ? 1 : 2);
    prices.add(paid);
    price_by_imbalance[std::lround(std::clamp(std::floor(mw / band_mw), -300.0, 300.0))].add(paid);
    if (replication == 0) price_by_time[std::lround(std::floor(static_cast<double>(round) / block_rounds))].add(paid);
    const std::size_t hour = model.clock.part_of_day(round, 24);
    size_by_hour.at(hour).add(std::abs(mw));
    price_by_hour.at(hour).add(paid);
  };
  if (RoundStream::exists(source.log, result.name)) {
    const RoundStream stream(source.log, result.name);
    stream.read(columns, result.measured, [&](const RoundStream::Piece& piece) {
      for (std::size_t row = 0; row < piece.rows; ++row)
        add(piece.first_round + static_cast<std::int64_t>(row) * stream.every(), piece.replication_row,
            [&](std::size_t c) { return piece.columns[c][row]; });
    });
  } else {
    constexpr std::int64_t most_rounds = 4000;
    MarketReplay replay(model, {source.log, result.name}, std::min(most_rounds, result.rounds - result.burn_in));
    std::vector<ByLane<const double>> metrics;
    metrics.reserve(columns.size());
    for (const std::string& name : columns) metrics.emplace_back(replay.simulation().zone().metric(name));
    replay.play([&](std::int64_t round) {
      for (std::size_t lane = 0; lane < replay.lanes(); ++lane)
        add(round, lane, [&](std::size_t c) { return metrics[c][lane]; });
    });
  }
  imbalance = sketches[0].buckets();
  price_short = sketches[1].buckets();
  price_long = sketches[2].buckets();
  cost = sketches[3].buckets();
  price = prices.buckets();
}

}  // namespace brpsim
