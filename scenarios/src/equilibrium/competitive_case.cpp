#include "scenarios/src/equilibrium/competitive_case.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/core/names.hpp"
#include "markets/equilibrium/competitive.hpp"

namespace brpsim {
namespace {

std::vector<DemandLevel> read_demand(const Value& demand) {
  if (demand.is_record()) {
    const double p = demand["p_low"].number;
    const double spread = demand["sd"].number * std::sqrt(p * (1 - p));
    return {{demand["mean"].number - spread / p, p}, {demand["mean"].number + spread / (1 - p), 1 - p}};
  }
  std::vector<DemandLevel> levels;
  double total = 0;
  for (const Value& level : demand.items) {
    levels.push_back({level["mw"].number, level["probability"].number});
    total += levels.back().probability;
  }
  if (std::abs(total - 1) > 1e-4)
    throw InputError(demand.where, fmt::format("the probabilities add up to {:g}", total), "make them add up to 1");
  for (DemandLevel& level : levels) level.probability /= total;
  return levels;
}

void set_system_sd(CompetitiveMarket& market, const Value& wanted) {
  const double sd = std::sqrt(system_demand(market).variance);
  if (sd == wanted.number) return;
  if (sd == 0)
    throw InputError(wanted.where, "'system_sd' has no spread to scale: every demand is certain",
                     "give a retailer's demand an 'sd' above 0");
  for (HedgingRetailer& retailer : market.retailers) {
    const double mean = cumulants_of(retailer.demand).mean;
    for (DemandLevel& level : retailer.demand) level.mw = mean + (level.mw - mean) * wanted.number / sd;
  }
}

GeneratorFleet read_fleet(const Value& fleet) {
  return {fleet["count"].number, fleet["cost_slope"].number, fleet.number_or("risk_aversion", 0)};
}

CompetitiveMarket read_market(const Value& settings) {
  CompetitiveMarket market;
  market.retail_price = settings["retail_price"].number;
  market.flexible = read_fleet(settings["flexible"]);
  if (settings.has("inflexible")) market.inflexible = read_fleet(settings["inflexible"]);
  std::set<std::string> names{"flexible", "inflexible"};
  for (const Value& retailer : settings["retailers"].items) {
    const Value& name = retailer["name"];
    if (!names.insert(lower_case(name.text)).second)
      throw InputError(name.where, "the name '" + name.text + "' is taken",
                       "give each retailer its own name, other than 'flexible' and 'inflexible'");
    market.retailers.push_back({retailer["risk_aversion"].number, read_demand(retailer["demand"])});
  }
  if (settings.has("system_sd")) set_system_sd(market, settings["system_sd"]);
  if (system_demand(market).mean <= 0)
    throw InputError(settings["retailers"].where, "nobody has any demand", "give a retailer a demand above 0");
  return market;
}

Value figures(std::initializer_list<std::pair<const char*, double>> numbers, Value record = Value::record()) {
  for (const auto& number : numbers) record.set(number.first, Value::of(number.second));
  return record;
}

Value party_figures(const HedgeOutcome& party) {
  return figures({{"forward", party.forward},
                  {"profit", party.profit},
                  {"utility", party.utility},
                  {"deviation_gain", party.deviation_gain}});
}

std::string remarks(const CompetitiveMarket& market, const CompetitiveOutcome& found) {
  if (found.status == CompetitiveOutcome::Status::jump)
    return fmt::format(
        "No price was found to clear the forward market: at {:.6g} a retailer switches between two separate best "
        "positions, and excess demand jumps from {:.4g} to {:.4g} MW.",
        found.forward_price, found.excess_below, found.excess_above);
  if (found.status == CompetitiveOutcome::Status::unbounded)
    return "No price was found to clear the forward market at a bounded price and with bounded positions. Lower the "
           "spread "
           "of demand or the penalty, or give every party some risk aversion.";
  std::vector<std::string> notes;
  int neutral = market.flexible.risk_aversion == 0 ? 1 : 0;
  double lowest_demand = 0;
  for (const HedgingRetailer& retailer : market.retailers) {
    neutral += retailer.risk_aversion == 0 ? 1 : 0;
    lowest_demand += std::ranges::min(retailer.demand, {}, &DemandLevel::mw).mw;
  }
  if (system_demand(market).variance == 0) {
    notes.emplace_back("Demand is certain: there is no premium, and each retailer is shown buying its demand.");
  } else if (neutral > 1) {
    notes.emplace_back("Several parties are risk-neutral, so other positions may clear at the same price.");
  }
  if (lowest_demand < found.inflexible.forward)
    notes.emplace_back("The real-time price is negative at the lowest demand, where a penalty acts as a reward.");
  if (found.inflexible.forward < 0)
    notes.emplace_back("The inflexible generators' output is negative, as nothing bounds it.");
  const auto goes_negative = [](const HedgingRetailer& retailer) {
    return std::ranges::min(retailer.demand, {}, &DemandLevel::mw).mw < 0;
  };
  if (std::ranges::any_of(market.retailers, goes_negative))
    notes.emplace_back("A retailer's lowest demand is negative.");
  return fmt::format("{}", fmt::join(notes, " "));
}

}  // namespace

Spec competitive_declaration() {
  using namespace spec;
  const Spec aversion = number("risk_aversion", "A in utility = E[profit] - A/2 Var[profit]").at_least(0);
  const Spec slope = number("cost_slope", "The slope of each one's marginal cost").in("per MWh per MW").at_least(1e-9);
  const Spec count = integer("count", "How many identical generators");
  const Spec level = record(
      "", "", {number("mw", "A level of demand").in("MW"), number("probability", "Its chance").above(0).at_most(1)});
  const Spec demand =
      one_of("demand", "Two points by their moments, or any levels; independent of other retailers'",
             {record("", "",
                     {number("mean", "Expected demand").in("MW").at_least(0),
                      number("sd", "Its standard deviation").in("MW").at_least(0),
                      number("p_low", "The chance of the low point").above(0).below(1).or_default(0.5)}),
              list("", "", level).between(1, 200)});
  return record(
      "competitive", "Price takers hedge on a forward market (Glachant and Saguan)",
      {number("retail_price", "What consumers pay").in("per MWh"),
       number("system_sd", "Gate closure: scales every demand's spread to give the system this standard deviation")
           .in("MW")
           .at_least(0)
           .optional(),
       record("flexible", "Generators that follow demand in real time", {count.at_least(1), slope, aversion}),
       record("inflexible", "Generators that produce what they sold forward", {count.at_least(0), slope}).optional(),
       list("retailers", "The buyers", record("", "", {text("name", "A name for results"), aversion, demand}))
           .at_least(1)});
}

Value solve_competitive(const Value& settings, double penalty) {
  CompetitiveMarket market = read_market(settings);
  const CompetitiveOutcome benchmark = clear_forward_market(market);
  market.penalty = penalty;
  const CompetitiveOutcome found = clear_forward_market(market);
  const bool cleared = found.status == CompetitiveOutcome::Status::cleared;
  Value result = Value::record();
  result.set("status", Value::of(cleared ? "equilibrium" : "no_equilibrium"));
  result.set("message", Value::of(remarks(market, found)));
  if (!cleared) return result;

  Value parties = Value::record();
  for (std::size_t r = 0; r < found.retailers.size(); ++r) {
    const double over = found.retailers[r].forward - cumulants_of(market.retailers[r].demand).mean;
    parties.set(settings["retailers"].items[r]["name"].text,
                figures({{"over_contracting_mw", over}}, party_figures(found.retailers[r])));
  }
  parties.set("flexible", party_figures(found.flexible));
  if (settings.has("inflexible")) parties.set("inflexible", party_figures(found.inflexible));
  const DemandCumulants system = system_demand(market);
  result = figures({{"forward_price", found.forward_price},
                    {"expected_real_time_price", found.real_time_price},
                    {"forward_premium", found.forward_price - found.real_time_price},
                    {"system_sd", std::sqrt(system.variance)},
                    {"over_contracting_mw", found.flexible.forward + found.inflexible.forward - system.mean},
                    {"tso_revenue", found.tso_revenue},
                    {"total_utility", found.total_utility},
                    {"production_cost", found.production_cost}},
                   result);
  if (benchmark.status == CompetitiveOutcome::Status::cleared) {
    // A ratio to a loss would rise as things get worse.
    if (benchmark.total_utility > 0) result.set("efficiency", Value::of(found.total_utility / benchmark.total_utility));
    if (found.production_cost > 0)
      result.set("productive_efficiency", Value::of(benchmark.production_cost / found.production_cost));
  }
  result.set("parties", parties);
  return result;
}

}  // namespace brpsim
