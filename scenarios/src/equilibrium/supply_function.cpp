#include "scenarios/src/equilibrium/supply_function.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "markets/equilibrium/sfe_outcome.hpp"
#include "markets/equilibrium/sfe_search.hpp"

namespace brpsim {
namespace {

constexpr std::array<const char*, 3> player_names{"producer_1", "producer_2", "reseller"};

Value list_of(const std::vector<double>& numbers) {
  Value list = Value::list();
  for (const double number : numbers) list.items.push_back(Value::of(number));
  return list;
}

SfePair read_bounds(const Value& settings, const std::string& low, const std::string& high) {
  const SfePair bounds{settings[low].number, settings[high].number};
  if (bounds[0] > bounds[1]) {
    throw InputError(settings.where, fmt::format("'{}' ({}) is above '{}' ({})", low, bounds[0], high, bounds[1]),
                     fmt::format("lower '{}' or raise '{}'", low, high));
  }
  return bounds;
}

void rescale_demand(std::vector<double>& demand, const Value& spread) {
  const auto count = static_cast<double>(demand.size());
  const double mean = std::accumulate(demand.begin(), demand.end(), 0.0) / count;
  double variance = 0;
  for (const double level : demand) variance += (level - mean) * (level - mean) / count;
  const double sd = std::sqrt(variance);
  if (sd <= 1e-12 * mean) {
    if (spread.number == 0) return;
    throw InputError(spread.where, "'demand_spread' cannot stretch a demand that has only one level",
                     "give 'demand' two different levels, or leave 'demand_spread' out");
  }
  for (double& level : demand) {
    level = mean + (level - mean) / sd * spread.number * mean;
    if (level < 0) {
      throw InputError(spread.where, fmt::format("a 'demand_spread' of {} makes demand negative", spread.number),
                       "lower it");
    }
  }
}

SfeGame read_game(const Value& settings, double penalty) {
  if (!std::isfinite(penalty) || penalty < 0) {
    const Value* key = settings.find("penalty");
    throw InputError(key != nullptr ? key->where : settings.where,
                     fmt::format("the supply-function game cannot have a penalty of {}", penalty),
                     "use 0 for no penalty, or more: 0.1 is 10%");
  }
  SfeGame game;
  game.penalty = penalty;
  const std::vector<double> costs = settings["producer_costs"].numbers();
  game.cost = {costs.at(0), costs.at(1)};
  game.curvature = settings["cost_curvature"].number;
  game.supply_slope = settings["supply_slope"].number;
  game.demand_slope = settings["demand_slope"].number;
  game.demand = settings["demand"].numbers();
  if (const Value* spread = settings.find("demand_spread")) rescale_demand(game.demand, *spread);
  game.producer_risk_aversion = settings["producer_risk_aversion"].number;
  game.reseller_risk_aversion = settings["reseller_risk_aversion"].number;
  game.retail_price = settings["retail_price"].number;
  game.offer_bounds = read_bounds(settings, "offer_min", "offer_max");
  game.bid_bounds = read_bounds(settings, "bid_min", "price_cap");
  return game;
}

void write_outcome(Value& into, const SfeOutcome& outcome) {
  into.set("forward_price", Value::of(outcome.forward_price));
  into.set("forward_quantity", Value::of(outcome.forward[sfe_reseller]));
  // Under mixed strategies the mean price also counts offers that nobody took.
  if (outcome.forward[sfe_reseller] >= sfe_balanced_mwh) {
    into.set("traded_forward_price", Value::of(outcome.forward_payment / outcome.forward[sfe_reseller]));
  }
  into.set("real_time_price", Value::of(outcome.real_time_price));
  into.set("real_time_quantity", Value::of(outcome.real_time[sfe_reseller]));
  into.set("forward_premium", Value::of(outcome.forward_price - outcome.real_time_price));
  const auto lerner = [&](const std::string& key, double price, double cost) {
    if (price > 1e-9) into.set(key, Value::of(1 - cost / price));  // it has no value at a price of zero
  };
  lerner("lerner_forward", outcome.forward_price, outcome.forward_marginal_cost);
  lerner("lerner_real_time", outcome.real_time_price, outcome.real_time_marginal_cost);
  into.set("probability_short", Value::of(outcome.probability_short));
  into.set("probability_no_trade", Value::of(outcome.probability_no_trade));
  if (into.has("message") && outcome.probability_no_trade > 0.5) {
    into.set("message",
             Value::of(fmt::format("{} Nothing is traded forward {:.1f}% of the time, so the forward price, the "
                                   "premium and the forward Lerner index rest mostly on offers that nobody took.",
                                   into["message"].text, 100 * outcome.probability_no_trade)));
  }
  into.set("tso_revenue", Value::of(outcome.payoffs.tso_revenue));
  Value parties = Value::record();
  for (std::size_t player = 0; player < 3; ++player) {
    Value party = Value::record();
    party.set("forward", Value::of(outcome.forward[player]));
    party.set("real_time", Value::of(outcome.real_time[player]));
    party.set("profit", Value::of(outcome.payoffs.profit[player]));
    party.set("utility", Value::of(outcome.payoffs.utility[player]));
    party.set("intercept", Value::of(outcome.intercept[player]));
    parties.set(player_names[player], party);
  }
  into.set("parties", parties);
}

void write_gains(Value& into, const std::string& key, const SfeTriple& gains) {
  for (std::size_t player = 0; player < 3; ++player) {
    into.find("parties")->items[player].set(key, Value::of(gains[player]));
  }
}

void write_gap(Value& into, const SfeTriple& gains) {
  write_gains(into, "gain_overall", gains);
  into.set("gap", Value::of(std::max({gains[0], gains[1], gains[2]})));
}

void write_point(Value& into, const SfeGame& game, const SfePoint& point) {
  write_outcome(into, sfe_pure_outcome(game, point.intercepts));
  write_gains(into, "gain_within", point.gain_within);
  write_gap(into, point.gain_overall);
}

void write_pure(Value& into, const SfeGame& game, const std::vector<SfePoint>& equilibria) {
  std::string message = fmt::format("A pure equilibrium: no player can gain more than {} by deviating.", sfe_tolerance);
  if (equilibria.size() > 1) {
    message += fmt::format(" Of the {} found, this has the lowest forward price.", equilibria.size());
  }
  into.set("status", Value::of("pure_equilibrium"));
  into.set("message", Value::of(message));
  write_point(into, game, equilibria.front());
  Value all = Value::list();
  for (const SfePoint& point : equilibria) write_point(all.items.emplace_back(Value::record()), game, point);
  into.set("pure_equilibria", all);
}

void write_mixed(Value& into, const SfeGame& game) {
  const SfeMixed mixed = sfe_mixed_equilibrium(game);
  into.set("status", Value::of("approximate_mixed"));
  into.set("message", Value::of(fmt::format("The search found no pure equilibrium. The figures are expectations under "
                                            "mixed strategies from which a player can still gain {:.3g} by deviating.",
                                            std::max({mixed.gain[0], mixed.gain[1], mixed.gain[2]}))));
  write_outcome(into, sfe_outcome(game, mixed.strategies));
  write_gap(into, mixed.gain);
  Value all = Value::list();
  for (std::size_t player = 0; player < 3; ++player) {
    for (const SfeChance& chance : mixed.strategies[player]) {
      Value& row = all.items.emplace_back(Value::record());
      row.set("party", Value::of(player_names[player]));
      row.set("intercept", Value::of(chance.intercept));
      row.set("probability", Value::of(chance.probability));
    }
  }
  into.set("mixed_strategies", all);
}

Value describe(const SfeGame& game, const SfeSubInterval& part) {
  Value row = Value::record();
  row.set("from_mwh", Value::of(part.volumes[0]));
  if (std::isfinite(part.volumes[1])) row.set("to_mwh", Value::of(part.volumes[1]));
  if (part.equilibrium) {
    row.set("status", Value::of("sub_interval_equilibrium"));
    write_point(row, game, *part.equilibrium);
  } else {
    row.set("status", Value::of(part.reachable ? "none_found" : "out_of_bounds"));
  }
  return row;
}

}  // namespace

Spec supply_function_declaration() {
  using namespace spec;
  const SfeGame paper;
  const Spec price = number().in("money/MWh").between(0, 1e5);
  const Spec slope = number().in("money/MWh^2").between(1e-4, 1e3);
  const Spec aversion = number().in("1/money").between(0, 1e3);
  return record(
      "supply_function", "Two producers and a reseller bid strategically, after Khalfallah and Rious",
      {list("producer_costs", "Each producer's marginal cost at no output", price)
           .between(2, 2)
           .or_default(list_of({paper.cost[0], paper.cost[1]})),
       slope.named("cost_curvature", "The cost's factor on output squared").at_least(0).or_default(paper.curvature),
       slope.named("supply_slope", "The slope of each producer's offer").or_default(paper.supply_slope),
       slope.named("demand_slope", "The slope of the reseller's bid").or_default(paper.demand_slope),
       list("demand", "The equally likely levels of demand", number().in("MWh").between(0, 1e6))
           .between(1, 12)
           .or_default(list_of(paper.demand)),
       number("demand_spread", "Stretches `demand` to this standard deviation, as a share of its mean")
           .between(0, 10)
           .optional(),
       aversion.named("producer_risk_aversion", "Twice the weight of variance in a producer's utility")
           .or_default(paper.producer_risk_aversion),
       aversion.named("reseller_risk_aversion", "Twice the weight of variance in the reseller's utility")
           .or_default(paper.reseller_risk_aversion),
       price.named("retail_price", "What consumers pay the reseller").or_default(paper.retail_price),
       price.named("offer_min", "The lowest intercept of an offer, in both markets").or_default(paper.offer_bounds[0]),
       price.named("offer_max", "The highest intercept of an offer, in both markets").or_default(paper.offer_bounds[1]),
       price.named("bid_min", "The lowest intercept of the reseller's bid").or_default(paper.bid_bounds[0]),
       price.named("price_cap", "The highest intercept of the reseller's bid").or_default(paper.bid_bounds[1])});
}

Value solve_supply_function(const Value& settings, double penalty) {
  const SfeGame game = read_game(settings, penalty);
  const SfeSearch search = sfe_search(game);
  Value result = Value::record();
  if (search.equilibria.empty()) {
    write_mixed(result, game);
  } else {
    write_pure(result, game, search.equilibria);
  }
  Value parts = Value::list();
  for (const SfeSubInterval& part : search.sub_intervals) parts.items.push_back(describe(game, part));
  result.set("sub_intervals", parts);
  return result;
}

}  // namespace brpsim
