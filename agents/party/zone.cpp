#include "agents/party/zone.hpp"

#include "engine/core/invariant.hpp"

namespace brpsim {

Zone::Zone(ZoneSetup setup)
    : batch(std::move(setup.batch)),
      clock(setup.clock),
      lanes(batch.width()),
      steps(setup.steps),
      most_periods(setup.most_periods),
      hours(in_hours(clock.period)),
      first(setup.first != nullptr ? *setup.first : *this),
      signals(lanes),
      day_ahead_price(signals.latest("day_ahead_price")),
      intraday_price(signals.latest("intraday_price")),
      ledger(lanes),
      imbalance(lanes, steps),
      balancing(lanes, hours, steps, setup.design),
      metrics_(std::move(setup.metrics)),
      published_imbalance_mw_(signals.latest("published_imbalance_mw")),
      published_spread_(signals.latest("published_spread")),
      follows_the_day_(setup.follows_the_day) {
  for (const DecisionSettings& settings : setup.decisions)
    decisions.emplace_back(batch, settings).situation = [this] { return situation(); };
}

ByLane<double> Zone::metric(const std::string& label) const {
  const auto found = metrics_.find(label);
  ensure(found != metrics_.end(), "the metric '" + label + "' was not declared");
  return found->second;
}

ByLane<double> Zone::total(const std::string& label) {
  const ByLane<double> row = metric(label);
  if (std::ranges::count(totals_, row.data(), [](ByLane<double> other) { return other.data(); }) == 0)
    totals_.push_back(row);
  return row;
}

Decision& Zone::decision(const std::string& party) {
  const auto found = std::ranges::find_if(decisions, [&](const Decision& d) { return d.settings().party == party; });
  ensure(found != decisions.end(), "no decision was declared for '" + party + "'");
  return *found;
}

void Zone::start_round(std::int64_t next) {
  round = next;
  need_is_known = false;
  for (const ByLane<double> row : totals_) std::ranges::fill(row, 0);
}

Situation Zone::situation() const {
  return {.round = round,
          .clock = clock,
          .day_ahead_price = day_ahead_price.data(),
          .published_imbalance_mw = published_imbalance_mw_.data(),
          .published_spread = published_spread_.data(),
          .intraday_price = intraday_price.data(),
          .up_spread = up_spread_.data(),
          .down_spread = down_spread_.data(),
          .follows_the_day = follows_the_day_};
}

RoundFacts Zone::facts() const {
  return {.round = round,
          .day_ahead_price = day_ahead_price.data(),
          .intraday_price = intraday_price.data(),
          .system_imbalance_mw = imbalance.mean_mw.data(),
          .swings_mw = imbalance.swings_mw.data(),
          .interchange = imbalance.interchange.empty() ? nullptr : imbalance.interchange.data()};
}

void Zone::exchange(const StateExchange& state) {
  balancing.exchange(state);
  for (Decision& decision : decisions) decision.exchange(state);
  for (const auto& party : parties) party->exchange(state);
  for (const auto& of_stage : markets_) {
    for (const auto& market : of_stage) market->exchange(state);
  }
  signals.exchange(state);
}

}  // namespace brpsim
