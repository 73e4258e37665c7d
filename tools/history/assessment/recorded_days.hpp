// A record cut into whole days, some to fit on and some to hold back.
#pragma once

#include "tools/history/calibration/record.hpp"

namespace brpsim {

// Period by period, with no gaps. The columns that a record may lack are then empty.
struct RecordedDays {
  Duration period{};
  std::vector<std::size_t> origin = {};  // each period's place in the record
  std::vector<double> imbalance_mw = {};
  std::vector<double> price = {};  // on the system's side
  std::vector<double> day_ahead_price = {};
  std::vector<double> price_gap = {};
  std::vector<double> intraday_price = {};
  std::vector<double> regulation_state = {};

  [[nodiscard]] std::size_t size() const { return imbalance_mw.size(); }
  [[nodiscard]] std::size_t per_day() const;
  [[nodiscard]] double days() const { return static_cast<double>(size()) / static_cast<double>(per_day()); }
  // The price, less the day-ahead price.
  [[nodiscard]] std::vector<double> spreads() const;
  // The means over each `periods` in a row.
  [[nodiscard]] RecordedDays coarser(std::size_t periods) const;
};

struct SplitRecord {
  RecordedDays fitted;  // in shuffled runs of days, so that a learner meets all seasons from the start
  RecordedDays held_back;
  RecordedDays whole;
  std::size_t days_left_out = 0;  // for their gaps
};

// Days that follow each other in `fitted`. They are also the blocks from which sampling error is measured.
inline constexpr std::size_t days_in_a_run = 3;

// Holds back every fourth day, or all from `split` on. Throws InputError if too few days are left.
SplitRecord split_record(const MarketRecord& record, std::optional<Instant> split);

std::vector<double> means_over(std::span<const double> values, std::size_t periods);

}  // namespace brpsim
