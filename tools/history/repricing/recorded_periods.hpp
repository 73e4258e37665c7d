#pragma once

#include <map>

#include <bitset>

#include "engine/time/time_series.hpp"
#include "engine/time/zone.hpp"
#include "markets/settlement/design.hpp"
#include "scenarios/src/data/ladder_history.hpp"

namespace brpsim {

// The inputs that a design may need from a history, under the names that --input takes.
std::vector<std::string> recorded_input_names();

// Of those inputs, then the imbalance of the period before, and then the bids.
using InputSet = std::bitset<32>;

// A market's history, period by period. Whatever the files lack is NaN.
class RecordedPeriods {
 public:
  // `columns` names a column for some inputs; the others are found from the operators' layouts.
  RecordedPeriods(const std::vector<DataFile>& files, const std::map<std::string, std::string>& columns,
                  std::optional<bool> positive_is_short);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] const Observation& row(std::size_t index) const { return rows_[index]; }
  [[nodiscard]] Prices published(std::size_t index) const;
  [[nodiscard]] double day_ahead_price(std::size_t index) const;
  [[nodiscard]] double intraday_price(std::size_t index) const;
  [[nodiscard]] double system_imbalance_mw(std::size_t index) const;
  [[nodiscard]] const TimeZone& zone() const { return zone_; }
  [[nodiscard]] double incentive_component(std::size_t index) const;
  // The mean of a series over each row.
  [[nodiscard]] std::vector<double> on_rows(const TimeSeries& series) const;

  // The period with made-up values for what is missing, different in each of `guesses` ways. A price that comes out
  // the same for all of them does not depend on what is missing. Valid until the next call.
  static constexpr int guesses = 4;
  // Those in `given` are made up too, but in the same way for every guess, as if the files had them.
  const Period& period(std::size_t index, int guess, InputSet given = {});
  // Its direction is that of a wider area, so the file's own imbalance does not count where prices tell another.
  void set_nordic_rule(bool follows) { follows_nordic_rule_ = follows; }
  // What a row lacks, and the name of each.
  [[nodiscard]] InputSet missing(std::size_t index);
  [[nodiscard]] static std::string name_of_input(std::size_t input);
  // Rows of one kind lack the same inputs, and lean the same way.
  [[nodiscard]] int direction(std::size_t index) const;

  [[nodiscard]] const std::vector<std::string>& sources() const { return sources_; }
  [[nodiscard]] const std::string& currency() const { return currency_; }
  [[nodiscard]] const std::vector<std::string>& absent() const { return absent_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  void derive_direction_from_prices();
  void check_units(const std::vector<std::optional<TimeSeries>>& found);
  [[nodiscard]] bool follows_a_known_row(std::size_t index) const;
  const Ladder* ladder_at(Instant instant);

  std::vector<Observation> rows_;
  std::vector<std::vector<double>> inputs_;
  std::vector<LadderHistory> ladders_;
  bool direction_from_prices_ = false;
  bool imbalance_tells_direction_ = false;
  bool follows_nordic_rule_ = false;
  bool direction_from_volumes_ = false;
  TimeZone zone_;
  std::string currency_;
  std::vector<std::string> sources_, absent_, notes_;

  std::vector<const TimedBids*> ladder_of_;
  Ladder recorded_ladder_;
  std::vector<Ladder> made_up_ladders_;
  Period period_;
};

}  // namespace brpsim
