#include "scenarios/src/schema/wholesale_keys.hpp"

#include "agents/learning/learner_table.hpp"
#include "scenarios/src/schema/block_keys.hpp"

namespace brpsim {
namespace {

using namespace spec;

Spec node_key() { return text("node", "Its node; the first one if left out").optional(); }
Spec volume(const std::string& name, const std::string& help) { return number(name, help).in("MW").at_least(0); }
Spec price(const std::string& name, const std::string& help) { return number(name, help).in("money/MWh"); }

Spec bidders(const std::string& name, const std::string& help, const Spec& options, const std::vector<Spec>& own_keys) {
  return groups_key(record(name, help, own_keys),
                    options.named("options", "The mark-ups to choose from, in money per MWh"));
}

Spec commitment_key() {
  const auto rounds = [](const std::string& name, const std::string& help) {
    return integer(name, help).between(1, 10000).or_default(1);
  };
  return record("commitment", "It sells only when a unit commitment has switched it on",
                {volume("min_mw", "Its least output when on").or_default(0),
                 number("startup_cost", "The cost of a start").in("money").at_least(0).or_default(0),
                 number("no_load_cost", "The cost of being on").in("money/h").at_least(0).or_default(0),
                 rounds("min_up", "The fewest rounds on"), rounds("min_down", "The fewest rounds off"),
                 volume("ramp_mw", "The largest change from one round to the next").optional()})
      .optional();
}

}  // namespace

Spec groups_key(const Spec& kind, const Spec& options) {
  return list(kind.name, kind.help,
              record("", "A group of like parties",
                     {text("name", "Names the group in results"),
                      integer("count", "Parties in the group").between(1, 10000).or_default(1)})
                  .with(kind.members)
                  .with({options,
                         learner_declaration()
                             .named("learner", "How they choose; a `fixed` position is their choice, and 0 if left out")
                             .optional()}))
      .optional();
}

Spec day_ahead_auction_key(const Spec& load) {
  const Spec line = record("", "A line",
                           {text("from", "One node"), text("to", "The other"), volume("limit_mw", "Its limit each way"),
                            number("reactance", "In any one unit").above(0).or_default(1)});
  return record(
             "auction", "Sets the price from the generators' offers each round, instead of `price`",
             {load,
              choice("pricing", "Sellers get the clearing price, or their own", {"uniform", "as_bid"})
                  .or_default("uniform"),
              price("price_cap", "The price when load goes unserved").or_default(3000),
              price("price_floor", "The lowest price").or_default(-500),
              integer("commitment_rounds", "Rounds that one unit commitment covers; a day if left out")
                  .between(1, 1000)
                  .optional(),
              blocks_key(node_key()), list("lines", "A network, for a price at each node", line).optional(),
              record("redispatch", "The auction sets one price and ignores the lines; the operator then relieves them",
                     {choice("pay",
                             "Generators get their cost, the price that the bids set at their node, or their own bid",
                             {"cost", "bids", "as_bid"})
                          .or_default("cost")})
                  .optional(),
              flag("nodal_balancing",
                   "Balancing respects the lines, and has a price at each node; true with `redispatch` if left out")
                  .optional(),
              map("load_shares", "Each node's part of the load; all at the first node if left out",
                  number().at_least(0))
                  .optional(),
              text("node", "The node whose price BRPs' costs are measured against; the first one if left out")
                  .optional()})
      .optional();
}

std::vector<Spec> wholesale_keys(const Spec& options) {
  const Spec capacity_cost =
      number("capacity_cost", "What standing by costs it").in("money/MW/h").at_least(0).or_default(0);
  return {
      bidders("generators", "Sellers in the day-ahead auction", options,
              {volume("mw", "Each one's capacity"), price("cost", "Its marginal cost"),
               volume("reserve_mw", "The part that it offers as upward reserve").or_default(0), capacity_cost,
               node_key(), commitment_key(),
               price("redispatch_markup", "What it asks beyond its cost, where redispatch goes by bids")
                   .at_least(0)
                   .optional()}),
      bidders("providers", "Sellers of balancing energy, whose bids join the ladder", options,
              {volume("up_mw", "Each one's upward volume").or_default(0),
               price("up_cost", "Its cost, in the ladder's terms").or_default(0),
               volume("down_mw", "Each one's downward volume").or_default(0),
               price("down_value", "What it saves by it, in the ladder's terms").or_default(0), capacity_cost,
               text("node", "Its node under `nodal_balancing`; the BRPs' if left out").optional()}),
      record("reserves", "A capacity auction each round; only its winners bid balancing energy",
             {volume("up_mw", "Upward capacity to buy").or_default(0),
              volume("down_mw", "Downward capacity to buy").or_default(0)})
          .optional(),
      map("services", "Contracted services, such as black_start, and what each costs the operator per hour",
          number().at_least(0))
          .optional(),
      list("storage", "Stores that trade in the day-ahead auction",
           record("", "A store",
                  {text("name", "Names it in results"), volume("mw", "Its power each way"),
                   number("mwh", "Its energy").in("MWh").at_least(0),
                   number("efficiency", "Of a round trip").above(0).at_most(1).or_default(0.9),
                   price("margin", "How far beyond break-even a price must be").at_least(0.001).or_default(1),
                   number("recency", "Weight of the latest round in its mean price").between(0, 1).or_default(0.002),
                   node_key()}))
          .optional(),
      bidders("retailers", "They buy the auction's load and sell it at a tariff", options,
              {price("tariff", "Before its mark-up; the mean cost of supply if left out").optional()}),
      record("retail", "How the load's customers pay and move",
             {price("network_fee", "Paid on every MWh of load").or_default(0),
              number("switching", "The share of customers who look around in a round").between(0, 1).or_default(0.01),
              price("sensitivity", "The gap in tariffs that makes a retailer e times less attractive")
                  .at_least(1e-6)
                  .or_default(5)})
          .optional(),
  };
}

}  // namespace brpsim
