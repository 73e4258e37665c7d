#pragma once

#include "engine/time/clock.hpp"
#include "scenarios/src/data/ladder_history.hpp"

namespace brpsim {

// Which columns to use; empty names are found from the operators' layouts.
struct RecordColumns {
  std::string imbalance;
  std::string price;
  std::string day_ahead;
  std::string positive;         // "long" or "short"
  bool wants_evidence = false;  // on behaviour, from these and from a regulation state
  std::string intraday = {};
  std::string forecast = {};
  std::string outturn = {};
};

// A market's history from the user's files, on the imbalance's periods. NaN marks a gap.
struct MarketRecord {
  RoundClock clock;
  std::string zone;
  std::string currency;
  std::vector<double> imbalance_mw;
  std::vector<double> price;            // on the system's side; empty if no file has it
  std::vector<double> day_ahead_price;  // likewise
  std::size_t day_ahead_rounds = 1;     // how many periods share a day-ahead price
  // These are read only with `wants_evidence`, and are empty if no file has them.
  std::vector<double> price_gap;  // the short price less the long one
  std::vector<double> intraday_price;
  std::vector<double> regulation_state;   // 1 is upward, -1 downward, 0 neither and 2 both
  std::vector<double> forecast_error_mw;  // of wind or solar: outturn less forecast
  std::vector<LadderHistory> ladders;
  std::vector<std::string> sources;  // "imbalance: 'System imbalance' in elia.csv"
  std::vector<std::string> warnings;

  [[nodiscard]] Instant start_of(std::size_t round) const {
    return clock.start + static_cast<std::int64_t>(round) * clock.period;
  }
  // Of all products that cover the round; nothing unless all do.
  [[nodiscard]] std::optional<Bids> bids_at(std::size_t round) const;
};

MarketRecord read_record(const std::vector<DataFile>& files, const RecordColumns& columns);

}  // namespace brpsim
