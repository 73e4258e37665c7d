#include "scenarios/src/model/build_gaming.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "agents/gaming/reserve_gamer.hpp"
#include "agents/gaming/strategy_table.hpp"
#include "scenarios/src/model/build_wholesale.hpp"

namespace brpsim {
namespace {

void stack_bid(Direction direction, Bid bid, Balancing& balancing) {
  LadderSchedule schedule = *balancing.ladders;
  for (Ladder& ladder : schedule.ladders) {
    Bids bids{ladder.up().bids(), ladder.down().bids()};
    (direction == Direction::up ? bids.up : bids.down).push_back(bid);
    ladder = Ladder(bids);
  }
  balancing.ladders = std::make_shared<const LadderSchedule>(std::move(schedule));
}

void add_bid(Direction direction, Value& keys, Model& model) {
  if (!keys.has("price")) {
    const MeritOrder& order = model.balancing.ladders->at(0).side(direction);
    if (order.empty()) throw InputError(keys.where, "the ladder has no bid to take a price from", "give a 'price'");
    keys.set("price", Value::of(order.steps().front().price));
  }
  const Bid bid{keys["mw"].number * keys["count"].number, keys["price"].number};
  stack_bid(direction, bid, model.balancing);
  for (Intervention& intervention : model.interventions) {
    if (auto* later = std::get_if<Balancing>(&intervention.change)) stack_bid(direction, bid, *later);
  }
}

void check_learning(const Value& keys, const BidderSettings& parties) {
  if (!keys.has("learner")) {
    if (keys.has("options") || keys["by_hour"].flag())
      throw InputError(keys.where, fmt::format("'{}' has no learner to use 'options' or 'by_hour'", parties.name),
                       "add, for example, learner: {type: epsilon_greedy}");
    return;
  }
  if (is_border_trade(keys)) return;
  if (parties.learner.has("price_impact")) {
    throw InputError(keys["learner"].where,
                     fmt::format("{} judges other choices at fixed prices, but '{}' works by moving them",
                                 parties.learner["type"].text, keys["type"].text),
                     "use a rule that learns from its own profit, such as epsilon_greedy or softmax");
  }
  if (std::ranges::any_of(parties.options, [](double option) { return option < 0 || option > 1; }))
    throw InputError(keys["options"].where, "these options are intensities, which run from 0 to 1",
                     "use, say, [0, 0.5, 1]");
}

}  // namespace

void add_strategy(const Value& keys, Model& model) {
  if (model.forward)
    throw InputError(keys.where,
                     "strategies need a ladder that is known before delivery, and a forward market has none",
                     "use day_ahead.price or day_ahead.auction");
  if (is_border_trade(keys) && !model.foreign)
    throw InputError(keys.where, fmt::format("'{}' needs a market across the border", keys["type"].text),
                     "add, for example, foreign_market: {price: {type: normal, mean: 45, sd: 20}}");
  StrategySettings strategy{{}, keys};
  if (!keys.has("name")) strategy.keys.set("name", keys["type"]);
  if (keys.has("learner") && keys["learner"]["type"].text != "fixed" && !keys.has("options")) {
    throw InputError(keys.where, fmt::format("'{}' has a learner but no 'options'", strategy.keys["name"].text),
                     is_border_trade(keys) ? "list coefficients, such as options: {from: 0.2, to: 2, count: 19}"
                                           : "list intensities, such as options: [0, 0.5, 1]");
  }
  strategy.parties = bidders_of(strategy.keys);
  check_learning(keys, strategy.parties);
  if (!keys.has("learner")) strategy.parties.learner.set("position", Value::of(keys.number_or("intensity", 0)));
  if (const std::optional<Direction> direction = bid_direction(keys)) add_bid(*direction, strategy.keys, model);
  model.strategies.push_back(std::move(strategy));
  if (!model.security) model.security.emplace();
}

}  // namespace brpsim
