#pragma once

#include <map>

#include "engine/time/time_series.hpp"
#include "markets/settlement/design.hpp"
#include "scenarios/src/data/ladder_history.hpp"

namespace brpsim {

// The inputs that a design may need from a history, under the names that --input takes.
std::vector<std::string> recorded_input_names();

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
  [[nodiscard]] double incentive_component(std::size_t index) const;
  // The mean of a series over each row.
  [[nodiscard]] std::vector<double> on_rows(const TimeSeries& series) const;

  // The period with made-up values for what is missing, different in each of `guesses` ways. A price that comes out
  // the same for all of them does not depend on what is missing. Valid until the next call.
  static constexpr int guesses = 4;
  const Period& period(std::size_t index, int guess);

  [[nodiscard]] const std::vector<std::string>& sources() const { return sources_; }
  [[nodiscard]] const std::vector<std::string>& absent() const { return absent_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  void derive_direction_from_prices();
  const Ladder* ladder_at(Instant instant);

  std::vector<Observation> rows_;
  std::vector<std::vector<double>> inputs_;
  std::vector<LadderHistory> ladders_;
  bool direction_from_prices_ = false;
  std::vector<std::string> sources_, absent_, notes_;

  std::vector<const TimedBids*> ladder_of_;
  Ladder recorded_ladder_;
  std::vector<Ladder> made_up_ladders_;
  Period period_;
};

}  // namespace brpsim
