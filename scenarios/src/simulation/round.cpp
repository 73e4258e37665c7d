// One round, from top to bottom. Each zone has its operator, and zones meet only at their borders.
#include "scenarios/src/simulation/round.hpp"

namespace brpsim {
namespace {

void clear_markets(Zone& zone, Stage stage) {
  for (const auto& market : zone.markets_in(stage)) market->clear();
}

void trade_ahead(Zone& zone, SystemOperator& system_operator) {
  // Generators, providers and retailers choose their mark-ups, knowing only the last round's prices. Informed BRPs
  // get their forecasts and signals.
  for (const auto& party : zone.parties) party->open_round();
  clear_markets(zone, Stage::bidding);
  clear_markets(zone, Stage::forward);
  clear_markets(zone, Stage::reserves);
  clear_markets(zone, Stage::day_ahead);
  // On a network, the operator relieves the lines, and finds the balancing bids that would overload one.
  clear_markets(zone, Stage::redispatch);
  // The intraday index, foreign prices and the ladder become known.
  clear_markets(zone, Stage::quotes);
  system_operator.collect_bids();
}

void close_gate(Zone& zone, SystemOperator& system_operator) {
  // BRPs take their positions, and strategies make their plans. The intraday price moves with what the BRPs buy.
  for (const auto& party : zone.parties) party->close_gate();
  clear_markets(zone, Stage::gate_closure);
  clear_markets(zone, Stage::intraday);
  // Moves of the ladder that were not published take effect now, when nobody can answer them. Bids that were sold in an
  // intraday book leave it.
  system_operator.reveal_ladder();
  system_operator.find_undelivered_bids();
}

void deliver(Zone& zone) {
  // Forecast errors come true, and add up to the system's imbalance.
  for (const auto& party : zone.parties) party->deliver();
  clear_markets(zone, Stage::delivery);
  if (zone.real_time_parties.empty()) return;
  // Some parties act from step to step, on what was published of the steps before.
  for (zone.step = 0; zone.step < zone.steps; ++zone.step) {
    for (Party* party : zone.real_time_parties) party->react(zone.step);
    clear_markets(zone, Stage::real_time);
  }
  zone.imbalance.absorb_reactions();
}

void settle(Zone& zone, SystemOperator& system_operator) {
  // The ladder is activated for what other zones left, and the design turns that into prices.
  system_operator.cover_undelivered_bids();
  system_operator.activate_and_price();
  for (const auto& party : zone.parties) party->settle();
  clear_markets(zone, Stage::settlement);
  // What the operator is left with may go back to the BRPs.
  system_operator.close_books();
  for (const auto& party : zone.parties) party->report();
}

void learn(Zone& zone) {
  for (const auto& party : zone.parties) party->learn();
  // Only now does a design remember the round, because parties have just asked what else could have happened in it.
  zone.balancing.close();
}

}  // namespace

void open_round(std::int64_t round, std::deque<SystemOperator>& operators) {
  for (SystemOperator& system_operator : operators) {
    system_operator.zone.start_round(round);
    trade_ahead(system_operator.zone, system_operator);
  }
}

void finish_round(std::deque<SystemOperator>& operators, Borders* borders) {
  for (SystemOperator& system_operator : operators) {
    close_gate(system_operator.zone, system_operator);
    deliver(system_operator.zone);
  }
  // Zones net their imbalances, or share their bids.
  if (borders != nullptr) borders->cooperate();
  for (SystemOperator& system_operator : operators) {
    settle(system_operator.zone, system_operator);
    learn(system_operator.zone);
  }
  if (borders != nullptr) borders->add_up_zones();
}

}  // namespace brpsim
