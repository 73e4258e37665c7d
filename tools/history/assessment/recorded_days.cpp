#include "tools/history/assessment/recorded_days.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/random/space_filling.hpp"
#include "engine/statistics/estimate.hpp"

namespace brpsim {
namespace {

constexpr Duration one_day = std::chrono::hours(24);
constexpr std::size_t fewest_days = 7;
// More rounds than this would slow every run, and add little.
constexpr std::size_t most_fitted_rounds = 40000;

// A gap takes the value before it, or at the start the first one.
std::vector<double> gathered(const std::vector<double>& column, const std::vector<std::size_t>& places) {
  std::vector<double> values;
  if (column.empty()) return values;
  const auto first = std::ranges::find_if(places, [&](std::size_t place) { return !std::isnan(column[place]); });
  if (first == places.end()) return values;
  double last = column[*first];
  for (const std::size_t place : places) values.push_back(last = std::isnan(column[place]) ? last : column[place]);
  return values;
}

RecordedDays days_from(const MarketRecord& record, const std::vector<std::size_t>& starts) {
  RecordedDays days{.period = record.clock.period};
  for (const std::size_t start : starts) {
    for (std::size_t period = 0; period < days.per_day(); ++period) days.origin.push_back(start + period);
  }
  days.imbalance_mw = gathered(record.imbalance_mw, days.origin);
  days.price = gathered(record.price, days.origin);
  days.day_ahead_price = gathered(record.day_ahead_price, days.origin);
  days.price_gap = gathered(record.price_gap, days.origin);
  days.regulation_state = gathered(record.regulation_state, days.origin);
  const auto has_index = [&](std::size_t place) { return !std::isnan(record.intraday_price[place]); };
  if (!record.intraday_price.empty() &&
      10 * std::ranges::count_if(days.origin, has_index) > 9 * std::ssize(days.origin))
    days.intraday_price = gathered(record.intraday_price, days.origin);
  return days;
}

// Days are 24 hours from the record's first midnight, so that every one has the same number of periods.
std::vector<std::size_t> whole_days(const MarketRecord& record, std::size_t per_day, std::size_t& left_out) {
  std::size_t first = 0;
  while (first < per_day && record.clock.part_of_day(static_cast<std::int64_t>(first), per_day) != 0) ++first;
  std::vector<std::size_t> starts;
  for (std::size_t start = first % per_day; start + per_day <= record.imbalance_mw.size(); start += per_day) {
    std::size_t gaps = 0;
    for (std::size_t at = start; at < start + per_day; ++at)
      gaps += std::isnan(record.imbalance_mw[at] + record.price[at] + record.day_ahead_price[at]) ? 1 : 0;
    if (10 * gaps <= per_day) {
      starts.push_back(start);
    } else {
      ++left_out;
    }
  }
  return starts;
}

std::vector<std::size_t> in_shuffled_runs(const std::vector<std::size_t>& starts, std::size_t most_days) {
  const std::size_t runs = (starts.size() + days_in_a_run - 1) / days_in_a_run;
  const UnitPoints draws = latin_hypercube(runs, 1, 1);
  std::vector<std::size_t> order(runs);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t run) { return draws[run].front(); });
  std::vector<std::size_t> shuffled;
  for (const std::size_t run : order) {
    for (std::size_t day = run * days_in_a_run; day < std::min((run + 1) * days_in_a_run, starts.size()); ++day)
      shuffled.push_back(starts[day]);
  }
  shuffled.resize(std::min(shuffled.size(), most_days));
  return shuffled;
}

}  // namespace

std::size_t RecordedDays::per_day() const { return one_day / period; }

std::vector<double> RecordedDays::spreads() const {
  std::vector<double> values(size());
  std::ranges::transform(price, day_ahead_price, values.begin(), std::minus());
  return values;
}

std::vector<double> means_over(std::span<const double> values, std::size_t periods) {
  std::vector<double> means;
  for (std::size_t first = 0; first + periods <= values.size(); first += periods)
    means.push_back(mean_of(values.subspan(first, periods)));
  return means;
}

RecordedDays RecordedDays::coarser(std::size_t periods) const {
  if (periods == 1) return *this;
  return {.period = period * static_cast<std::int64_t>(periods),
          .imbalance_mw = means_over(imbalance_mw, periods),
          .price = means_over(price, periods),
          .day_ahead_price = means_over(day_ahead_price, periods),
          .price_gap = means_over(price_gap, periods),
          .intraday_price = means_over(intraday_price, periods)};
}

SplitRecord split_record(const MarketRecord& record, std::optional<Instant> split) {
  if (record.clock.period > std::chrono::hours(4) || one_day % record.clock.period != Duration()) {
    throw InputError({}, fmt::format("the imbalance comes in periods of {}", format_duration(record.clock.period)),
                     "give it by settlement period, such as 15min or 1h");
  }
  const std::size_t per_day = one_day / record.clock.period;
  SplitRecord parts;
  const std::vector<std::size_t> starts = whole_days(record, per_day, parts.days_left_out);
  if (starts.size() < fewest_days) {
    throw InputError(
        {},
        fmt::format("the record is too short: whole days with an imbalance, its price and a day-ahead "
                    "price number {}, and a fit needs {}",
                    starts.size(), fewest_days),
        "give files that cover the same months, and at least four weeks; 'brpsim data FILE' shows the span");
  }
  std::vector<std::size_t> fitted;
  std::vector<std::size_t> held_back;
  for (std::size_t day = 0; day < starts.size(); ++day) {
    const bool is_held = split ? record.start_of(starts[day]) >= *split : day % (days_in_a_run + 1) == days_in_a_run;
    (is_held ? held_back : fitted).push_back(starts[day]);
  }
  if (held_back.empty() || fitted.size() < fewest_days - 1) {
    throw InputError({"--split"},
                     fmt::format("this leaves {} days before it and {} after", fitted.size(), held_back.size()),
                     "choose a date with at least a week of the record before it, and a day after");
  }
  parts.fitted = days_from(record, in_shuffled_runs(fitted, std::max(most_fitted_rounds / per_day, fewest_days)));
  parts.held_back = days_from(record, held_back);
  parts.whole = days_from(record, starts);
  return parts;
}

}  // namespace brpsim
