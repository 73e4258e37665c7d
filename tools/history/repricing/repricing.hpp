#pragma once

#include "tools/history/repricing/recorded_periods.hpp"

namespace brpsim {

// One party's recorded imbalance, on the history's rows.
struct PartyRecord {
  std::vector<double> imbalance_mw;
  bool is_consumer = false;
  std::optional<double> size_mw;
};

struct Bill {
  std::size_t periods = 0;
  std::size_t unpriced = 0;  // with an imbalance but no price
  double short_mwh = 0;
  double long_mwh = 0;
  double paid = 0;
  double received = 0;
  double cost = 0;  // against day-ahead; NaN if that is missing anywhere
};

struct Repricing {
  static constexpr double tolerance = 0.02;

  std::string name;
  std::vector<Prices> prices;  // NaN where an input is missing
  std::size_t matched = 0;
  std::size_t skipped = 0;
  std::size_t unpublished = 0;  // priced, with nothing to compare with
  std::vector<std::size_t> differing;
  std::optional<Bill> bill;
};

Repricing reprice(RecordedPeriods& history, const Value& design, const std::optional<PartyRecord>& party);

// At the published prices.
Bill published_bill(const RecordedPeriods& history, const PartyRecord& party);

}  // namespace brpsim
