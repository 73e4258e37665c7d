#include "scenarios/src/assembly/zone_parts.hpp"

#include "engine/core/invariant.hpp"
#include "engine/parameters/open_table.hpp"
#include "scenarios/src/assembly/interventions.hpp"
#include "scenarios/src/markets/markets.hpp"
#include "scenarios/src/parties/assets.hpp"
#include "scenarios/src/parties/parties.hpp"
#include "scenarios/src/schema/scenario_keys.hpp"
#include "scenarios/src/schema/wholesale_keys.hpp"

namespace brpsim {
namespace {

// Those whose keys are spread over the scenario, and declared in schema/. Their order is that of the metrics, and of
// the parties in every stage of a round.
constexpr std::array core_parts{
    add_given_price,
    add_external_party,
    add_brps,
    add_wholesale_parties,
    add_reserve_auction,
    add_day_ahead_auction,
    add_grid_markets,
    add_forward_market,
    add_intraday_market,
    add_ladders_and_interventions,
    add_assets,
    add_strategies,
    add_security,
};

// Those with one key of their own, which follow them. A built-in one is listed in the braces.
OpenTable<PartyType>& party_table() {
  static OpenTable<PartyType> table("party", {});
  return table;
}

OpenTable<MarketType>& market_table() {
  static OpenTable<MarketType> table("market", {});
  return table;
}

}  // namespace

void register_party(PartyType type) { party_table().add(std::move(type), {"name", "count", "options", "learner"}); }

void register_market(MarketType type) { market_table().add(std::move(type), {}); }

void add_zone_parts(ZoneBuilder& builder) {
  for (const auto add : core_parts) add(builder);
  for (const PartyType& type : party_table().read()) {
    for (const Value& group : builder.keys.items_of(type.declaration.name)) type.make(group, builder);
  }
  for (const MarketType& type : market_table().read()) {
    if (const Value* settings = builder.keys.find(type.declaration.name)) type.make(*settings, builder);
  }
}

const Spec& scenario_declaration() {
  static const Spec declaration = [] {
    std::vector<Spec> keys;
    for (const PartyType& type : party_table().read())
      keys.push_back(groups_key(type.declaration, options_key().named("options", "What they choose from")));
    for (const MarketType& type : market_table().read()) keys.push_back(type.declaration.optional());
    Spec whole = declare_scenario(keys);
    for (const Spec& key : keys)
      ensure(std::ranges::count(whole.members, key.name, &Spec::name) == 1, "the key '" + key.name + "' is taken");
    return whole;
  }();
  return declaration;
}

}  // namespace brpsim
