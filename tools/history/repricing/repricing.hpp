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
  std::map<std::string, std::size_t> skipped_for_want_of;  // rows, by the inputs that would have priced them
  std::vector<double> party_prices;  // by row: the mean price of the party's imbalance, if there is a party
  std::optional<Bill> bill;
};

// Throws InputError if it can price no row.
Repricing reprice(RecordedPeriods& history, const Value& design, const std::optional<PartyRecord>& party);

// The rows that every design can price, and that have published prices if any row has. Designs are compared on these.
std::vector<bool> common_rows(const RecordedPeriods& history, const std::vector<Repricing>& designs);

// At the published prices, by row.
std::vector<double> published_prices_for(const RecordedPeriods& history, const PartyRecord& party);

// A price of NaN leaves the row unpriced.
void add_to_bill(const RecordedPeriods& history, std::size_t row, double mw, double price, Bill& bill);
// For the rows that count. The others are `unpriced`.
Bill bill_of(const RecordedPeriods& history, const PartyRecord& party, const std::vector<double>& prices,
             const std::vector<bool>& counts);

// Says which rows lie outside the time in which a national rule held, and which rule held then. Empty if none does.
std::string outside_its_time(const std::vector<Instant>& starts, const Value& design);

}  // namespace brpsim
