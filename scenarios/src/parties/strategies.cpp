#include <fmt/format.h>

#include <algorithm>

#include "agents/gaming/book_gamer.hpp"
#include "agents/gaming/reserve_gamer.hpp"
#include "agents/gaming/strategy_table.hpp"
#include "agents/gaming/surrounding_parts.hpp"
#include "scenarios/src/markets/markets.hpp"
#include "scenarios/src/parties/parties.hpp"

namespace brpsim {
namespace {

void stack_bid(Direction direction, Bid bid, Balancing& balancing) {
  (direction == Direction::up ? balancing.strategies_bids.up : balancing.strategies_bids.down).push_back(bid);
  LadderSchedule schedule = *balancing.ladders;
  for (Ladder& ladder : schedule.ladders) {
    Bids bids{ladder.up().bids(), ladder.down().bids()};
    (direction == Direction::up ? bids.up : bids.down).push_back(bid);
    ladder = Ladder(bids);
  }
  balancing.ladders = std::make_shared<const LadderSchedule>(std::move(schedule));
}

void add_bid(Direction direction, Value& keys, ZoneModel& zone) {
  if (!keys.has("price")) {
    const MeritOrder& order = zone.balancing.ladders->at(0).side(direction);
    if (order.empty())
      throw InputError(keys.where, "the ladder has no standing bid to take a price from", "give a 'price'");
    keys.set("price", Value::of(order.steps().front().price));
  }
  const Bid bid{keys["mw"].number * keys["count"].number, keys["price"].number};
  stack_bid(direction, bid, zone.balancing);
  for (Intervention& intervention : zone.interventions) {
    if (intervention.balancing) stack_bid(direction, bid, *intervention.balancing);
  }
}

void check_learning(const Value& keys, const DecisionSettings& decision) {
  if (!keys.has("learner")) {
    if (keys.has("options") || keys["by_hour"].flag())
      throw InputError(keys.where, fmt::format("'{}' has no learner to use 'options' or 'by_hour'", decision.party),
                       "add, for example, learner: {type: epsilon_greedy}");
    return;
  }
  if (is_border_trade(keys)) return;
  if (decision.learner.has("price_impact")) {
    throw InputError(keys["learner"].where,
                     fmt::format("{} judges other choices at fixed prices, but '{}' works by moving them",
                                 decision.learner["type"].text, keys["type"].text),
                     "use a rule that learns from its own profit, such as epsilon_greedy or softmax");
  }
  if (std::ranges::any_of(decision.options, [](double option) { return option < 0 || option > 1; }))
    throw InputError(keys["options"].where, "these options are intensities, which run from 0 to 1",
                     "use, say, [0, 0.5, 1]");
}

// Returns its keys, with the name and the bid's price filled in.
Value declare_strategy(ZoneBuilder& builder, Value keys) {
  const bool trades = is_border_trade(keys);
  if (trades && !builder.keys.has("foreign_market"))
    throw InputError(keys.where, fmt::format("'{}' needs a market across the border", keys["type"].text),
                     "add, for example, foreign_market: {price: {type: normal, mean: 45, sd: 20}}");
  if (needs_book(keys) && intraday_book_of(builder.keys) == nullptr)
    throw InputError(keys.where, fmt::format("'{}' needs an intraday book", keys["type"].text),
                     "add intraday: {book: {}}");
  if (!keys.has("name")) keys.set("name", keys["type"]);
  const std::string name = keys["name"].text;
  if (keys.has("learner") && keys["learner"]["type"].text != "fixed" && !keys.has("options")) {
    throw InputError(keys.where, fmt::format("'{}' has a learner but no 'options'", name),
                     trades ? "list coefficients, such as options: {from: 0.2, to: 2, count: 19}"
                            : "list intensities, such as options: [0, 0.5, 1]");
  }
  const bool by_hour = keys["by_hour"].flag();
  DecisionSettings& decision =
      builder.bidders(keys, {.party = name,
                             .choice = trades ? "coefficient" : "intensity",
                             .unit = "1",
                             .state_scope = "gaming/strategies/" + name + (by_hour ? "/learner" : "/learner/0"),
                             .by_hour = by_hour});
  check_learning(keys, decision);
  if (!keys.has("learner")) decision.learner = fixed_at(keys.number_or("intensity", 0));
  if (const std::optional<Direction> direction = bid_direction(keys)) add_bid(*direction, keys, builder.zone);
  if (builder.model.steps == 1 && (keys.has("signal") || keys.has("schedule_mw")))
    builder.inputs.warn_unread(keys.where, "with one step a round, nothing can happen within it; set 'steps'");
  if (keys.has("schedule_mw")) builder.model.follows_the_day = true;
  builder.metric({"profit:" + name, "money", "Profit of one party", true});
  builder.metric({"imbalance_mw:" + name, "MW", "Imbalance of the whole group", true});
  builder.metric({decision.choice + ":" + name, "1", "Its mean choice"});
  return keys;
}

ForeignSettings foreign_settings(ZoneBuilder& builder, const Value& foreign) {
  const auto limit = [&](const char* key) {
    return builder.series(foreign.has(key) ? foreign[key] : Value::of(std::numeric_limits<double>::infinity()),
                          {Dimension::power});
  };
  return {.price = builder.series(foreign["price"], {Dimension::price}),
          .is_offset = foreign["relative_to_day_ahead"].flag(),
          .price_impact = foreign["price_impact"].number,
          .volume_mw = limit("volume_mw"),
          .import_capacity_mw = limit("import_capacity_mw"),
          .export_capacity_mw = limit("export_capacity_mw")};
}

}  // namespace

void add_strategies(ZoneBuilder& builder) {
  std::optional<ForeignSettings> foreign;
  if (const Value* keys = builder.keys.find("foreign_market")) foreign = foreign_settings(builder, *keys);
  if (builder.keys.items_of("strategies").empty()) return;
  builder.metric({"strategy_charges", "money", "Imbalance costs, fines and penalties of all strategies"});
  builder.metric({"strategy_profit", "money", "Profit of all strategies"});
  if (foreign) {
    builder.metric({"trader_profit", "money", "Profit of all cross-border traders, after fines", true});
    builder.metric({"trader_position_mw", "MW", "What they leave open; positive is imported", true});
    builder.metric({"foreign_price", "money/MWh", "Their price abroad", true});
  }
  std::vector<Value> strategies;
  for (const Value& keys : builder.keys["strategies"].items) strategies.push_back(declare_strategy(builder, keys));

  builder.zone.makers.emplace_back([=, delay_steps = builder.zone.longest_delay_steps](Zone& zone) {
    const auto surroundings =
        std::make_shared<Surroundings>(Surroundings{.foreign = {zone.lanes, foreign ? foreign->price_impact : 0},
                                                    .publication = {zone.lanes, delay_steps},
                                                    .served_load = {{1, zone.lanes}, zone.steps}});
    for (const Value& keys : strategies) zone.parties.push_back(make_strategy({zone, keys, surroundings}));
    zone.add<ServedLoad>(surroundings);
    if (std::ranges::any_of(strategies, [](const Value& keys) { return keys.has("signal"); }))
      zone.add<RealTimePublisher>(surroundings);
    if (!foreign) return;
    zone.add<ForeignQuotes>(*foreign, surroundings);
    zone.add<ForeignTrade>(surroundings);
  });
}

}  // namespace brpsim
