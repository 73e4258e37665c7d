#include "scenarios/src/schema/asset_keys.hpp"

#include "agents/learning/learner_table.hpp"

namespace brpsim {

std::vector<Spec> battery_keys() {
  using namespace spec;
  return {
      number("mw", "Its power, either way").in("MW").above(0),
      number("mwh", "Its store").in("MWh").above(0).optional(),
      number("hours", "Or how long its store lasts at full power").in("h").above(0).optional(),
      number("efficiency", "Of a round trip").above(0).at_most(1).or_default(1),
      number("wear", "The cost of each MWh moved, either way").in("money/MWh").at_least(0).or_default(0),
      number("cycles_a_day", "How often a day it may give out its store; no limit if left out").above(0).optional()};
}

Spec assets_key(const Spec& options, const SeriesKey& series) {
  using namespace spec;
  const Spec reserve =
      record("reserve", "What it has sold as reserve in each direction, and so cannot use",
             {number("mw", "The power").in("MW").at_least(0),
              number("hours", "How long it must be able to deliver that").in("h").at_least(0).or_default(0.25),
              number("price", "What it is paid").in("money/MW an hour").at_least(0).or_default(0)})
          .optional();
  const Spec asset = typed(
      "", "An asset",
      {record("battery", "A store, which starts half full", battery_keys()).with({reserve}),
       record("curtailable", "Wind or solar that can be turned down",
              {number("mw", "Its rated power").in("MW").above(0),
               series("available", "The share of that which the weather gives", "1").or_default(1),
               number("subsidy", "Lost with each MWh that it does not produce")
                   .in("money/MWh")
                   .at_least(0)
                   .or_default(0)}),
       record("shiftable", "Load that can run earlier or later",
              {number("mw", "How far it can rise or fall").in("MW").above(0),
               number("hours", "How far ahead or behind it can get, at that power").in("h").above(0),
               number("wear", "The cost of each MWh moved, either way").in("money/MWh").at_least(0).or_default(0)})},
      {text("name", "Names it in results; GROUP_TYPE if left out").optional(),
       choice("use", "Trading before the gate, reacting within the period, or both", {"both", "ahead", "within_period"})
           .or_default("both"),
       options.named("options", "What a `learner` chooses from, as shares of its power; -1 to 1 in halves if left out"),
       learner_declaration()
           .named("learner", "Chooses its output before the gate, in place of the built-in rule")
           .optional()});
  Spec key = list("assets", "What each BRP of the group can steer", asset).optional();
  key.members.front().shared.back().described_elsewhere = true;
  return key;
}

}  // namespace brpsim
