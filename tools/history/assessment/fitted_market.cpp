#include "tools/history/assessment/fitted_market.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/core/names.hpp"
#include "engine/statistics/regression.hpp"
#include "engine/statistics/sample.hpp"
#include "markets/settlement/design_table.hpp"

namespace brpsim {
namespace {

bool any_needs(const std::vector<Regime>& regimes, Need need) {
  return std::ranges::any_of(
      regimes, [need](const Regime& regime) { return std::ranges::count(needs_of(regime.design), need) > 0; });
}

Remuneration remuneration_of(const Regime& today) {
  const std::vector<std::string> pay_as_bid{"average", "france", "france_2005", "germany_2019", "great_britain"};
  const bool usually = std::ranges::count(pay_as_bid, today.design["type"].text) > 0;
  return lower_case(today.balancing.text_or("remuneration", usually ? "as_bid" : "marginal")) == "as_bid"
             ? Remuneration::as_bid
             : Remuneration::marginal;
}

std::size_t periods_in_longest(const std::vector<Regime>& regimes, Duration period) {
  std::int64_t seconds = period.count();
  for (const Regime& regime : regimes) {
    const Value* length = regime.design.find("settlement_period");
    if (length == nullptr) continue;
    seconds = std::lcm(seconds, length->integer());
    if (&regime == &regimes.front() && length->integer() != period.count()) {
      throw InputError(length->where, fmt::format("the record has a price every {}", format_duration(period)),
                       "leave 'settlement_period' out of today's rule");
    }
    if (seconds > 4 * 3600 || 24 * 3600 % seconds != 0)
      throw InputError(length->where, "this settlement period does not fit the record's", "use one such as 5min or 1h");
  }
  return seconds / period.count();
}

void stand_in_for_day_ahead(MarketRecord& record) {
  if (!record.day_ahead_price.empty()) return;
  if (record.price.empty() && record.intraday_price.empty())
    throw InputError({}, "there are bids, but no prices to set them against", "add a file with day-ahead prices");
  record.day_ahead_price = record.intraday_price;
  record.warnings.push_back(fmt::format(
      "no day-ahead prices were given, so {} stands in for them; add them, since all costs are measured against them",
      record.intraday_price.empty() ? "the median imbalance price of each week" : "the intraday index"));
  const std::size_t week = std::max<std::int64_t>(std::chrono::hours(7 * 24) / record.clock.period, 1);
  while (record.day_ahead_price.size() < record.price.size()) {
    const std::span<const double> rest = std::span(record.price).subspan(record.day_ahead_price.size());
    const std::span<const double> own = rest.first(std::min(week, rest.size()));
    record.day_ahead_price.insert(record.day_ahead_price.end(), own.size(), quantile_of(own, 0.5));
  }
}

// Eight small and eight large BRPs. Only their proportions count, since errors and caution are fitted to the sizes.
std::vector<PopulationGroup> assumed_population(double sd_mw) {
  const double digit = std::pow(10, std::floor(std::log10(2 * sd_mw)));
  const double size_mw = std::round(2 * sd_mw / digit) * digit;
  return {{"small", 8, size_mw}, {"large", 8, 3 * size_mw}};
}

// Movement between the recorded periods of a round adds to that within them.
void join_periods(FittedMarket& market) {
  const std::size_t periods = market.periods_in_a_round;
  const double variance = std::pow(sd_of(market.days.fitted.imbalance_mw), 2);
  for (RecordedDays* part : {&market.days.fitted, &market.days.held_back, &market.days.whole})
    *part = part->coarser(periods);
  for (NetLadder::Moves& moves : market.ladder.moves)
    moves = {means_over(moves.scale, periods), means_over(moves.shift, periods)};
  const double within = std::max(variance - std::pow(sd_of(market.days.fitted.imbalance_mw), 2), 0.0);
  const auto count = static_cast<double>(periods);
  market.rule.swing_sd_mw = std::sqrt(std::pow(market.rule.swing_sd_mw, 2) +
                                      static_cast<double>(market.rule.steps) * within * count / (count - 1));
  market.rule.steps *= periods;
}

void read_index(FittedMarket& market) {
  const RecordedDays& days = market.days.fitted;
  if (days.intraday_price.empty()) return;
  std::vector<double> offsets = days.intraday_price;
  add_scaled(offsets, -1, days.day_ahead_price);
  const double slope = -slope_of(days.imbalance_mw, offsets);
  market.index_slope = slope;
  market.index_sd = sd_of(offsets);
  add_scaled(offsets, slope, days.imbalance_mw);
  if (any_needs(market.regimes, Need::intraday_price)) market.index_offsets = std::move(offsets);
}

// The Swiss rules price the first 400 MW from the spot price unless told otherwise, which later records contradict.
bool free_secondary_control(FittedMarket& market) {
  const auto is_left_out = [](const Regime& regime) {
    return regime.design.has("secondary_mw") && !regime.written_design.has("secondary_mw");
  };
  if (market.ladder.explained_share > 0.5 || !is_left_out(market.today())) return false;
  for (Regime& regime : market.regimes) {
    if (!is_left_out(regime)) continue;
    regime.design.set("secondary_mw", Value::of(0));
    regime.written_design.set("secondary_mw", Value::of("0"));
  }
  market.rule.design = market.today().design;
  market.record.warnings.emplace_back(
      "the recorded prices follow bids and not the spot price, so 'secondary_mw' is taken to be 0");
  return true;
}

}  // namespace

std::size_t steps_needed(const std::vector<Regime>& regimes, const MarketRecord& record) {
  const std::int64_t period = record.clock.period.count();
  std::int64_t step = period;
  for (const Regime& regime : regimes) {
    for (const char* key : {"settlement_period", "publication_delay"})
      step = std::gcd(step, static_cast<std::int64_t>(regime.design.number_or(key, 0)));
  }
  const std::int64_t least = period / step;
  std::int64_t steps = least;
  // A period needs about five steps to go both ways with no trend.
  const bool goes_both_ways = any_needs(regimes, Need::steps) || std::ranges::count(record.regulation_state, 2) > 0;
  while (goes_both_ways && steps < period && (steps < 5 || period % steps != 0)) steps += least;
  return steps;
}

FittedMarket::FittedMarket(MarketRecord given, std::vector<Regime> today_and_reforms, std::optional<Instant> split,
                           std::vector<PopulationGroup> brps)
    : record(std::move(given)),
      regimes(std::move(today_and_reforms)),
      periods_in_a_round(periods_in_longest(regimes, record.clock.period)),
      rule{.design = today().design, .remuneration = remuneration_of(today()), .steps = steps_needed(regimes, record)},
      population(std::move(brps)) {
  stand_in_for_day_ahead(record);
  if (record.price.empty()) {
    record.price = prices_from_bids(record, rule);
    record.warnings.emplace_back("the files hold no imbalance prices, so today's rule sets them from the bids");
  }
  days = split_record(record, split);
  const double link = correlation_of(days.fitted.imbalance_mw, days.fitted.spreads());
  if (!(link < -0.02)) {
    throw InputError({},
                     "the imbalance price does not rise when the system is short, so no ladder explains this record",
                     "check the imbalance's sign (--positive) and the columns (--imbalance, --price, --day-ahead)");
  }
  rule.swing_sd_mw = swing_sd_of(days.fitted, rule.steps);
  ladder = fit_net_ladder(days.fitted, record, rule);
  if (free_secondary_control(*this)) ladder = fit_net_ladder(days.fitted, record, rule);
  if (periods_in_a_round > 1) join_periods(*this);
  const std::vector<double> spreads = days.fitted.spreads();
  slope = std::abs(slope_of(days.fitted.imbalance_mw, spreads));
  spread_variance = std::pow(sd_of(spreads), 2);
  read_index(*this);
  if (population.empty()) population = assumed_population(sd_of(days.fitted.imbalance_mw));
}

}  // namespace brpsim
