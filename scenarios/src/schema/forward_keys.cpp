#include "scenarios/src/schema/forward_keys.hpp"

namespace brpsim {

using namespace spec;

Spec forward_market_key() {
  const Spec aversion = number("risk_aversion", "A in mean - A/2 * variance of the profit per hour").between(1e-9, 1e6);
  const std::vector<Spec> generators{
      integer("count", "Generators, all alike").between(1, 1000000),
      number("cost_slope", "One generator's marginal cost is this times its output in MW").between(1e-9, 1e9)};
  const Spec retailers =
      record("", "A group of BRPs", {text("brp", "Its name; `size_mw` is each one's expected demand"), aversion});
  return record(
             "forward", "A forward market sets the price and the ladder, instead of `price` and `balancing`",
             {number("retail_price", "What retailers' customers pay").in("money/MWh"),
              list("retailers", "The BRPs that buy forward", retailers),
              record("flexible", "Generators that sell forward and follow the imbalance", generators).with({aversion}),
              record("inflexible", "Generators that only sell forward", generators).optional(),
              integer("warm_up", "Rounds in which retailers buy their expected demand at cost")
                  .at_least(20)
                  .or_default(200),
              number("recency", "Least weight of the latest round in what parties remember")
                  .between(0, 0.05)
                  .or_default(0)})
      .optional();
}

Spec forecast_key() {
  return record("forecast", "How BRPs' errors shrink as a design's `gate_closure` nears delivery",
                {duration("horizon", "The lead time at which `error.sd` holds"),
                 number("exponent", "Errors grow as this power of the lead time; 0.5 is a random walk")
                     .between(0, 2)
                     .or_default(0.5),
                 number("floor", "The share of `error.sd` that is left at delivery").between(0, 1).or_default(0)})
      .optional();
}

}  // namespace brpsim
