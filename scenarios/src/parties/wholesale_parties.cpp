#include <fmt/format.h>

#include "agents/wholesale/retail.hpp"
#include "agents/wholesale/storage.hpp"
#include "agents/wholesale/suppliers.hpp"
#include "engine/parameters/check.hpp"
#include "scenarios/src/markets/markets.hpp"
#include "scenarios/src/parties/parties.hpp"
#include "scenarios/src/schema/wholesale_keys.hpp"

namespace brpsim {
namespace {

void declare_wholesale_metrics(ZoneBuilder& builder) {
  static const std::vector<Quantity> quantities = {
      {"consumer_payment", "money", "What consumers pay for energy and fees", true},
      {"production_cost", "money", "Generators' and providers' own costs, in all markets", true},
      {"reserve_payment", "money", "Paid by the operator for reserve capacity"},
      {"service_cost", "money", "Paid by the operator for contracted services"},
      {"service_fee", "money", "Charged on the load to recover those two"},
      {"standing_payment", "money", "The part of provider_payment that goes to the standing bids of `balancing`"},
      {"network_fees", "money", "Paid on the load"},
      {"congestion_rent", "money", "What buyers pay day-ahead, less what sellers get"},
      {"load_mw", "MW", "Load served day-ahead", true},
      {"unserved_load_mw", "MW", "Load that the day-ahead auction could not serve"},
  };
  for (const Quantity& quantity : quantities) builder.metric(quantity);
}

// Returns the group's name.
std::string declare_markup(ZoneBuilder& builder, const Value& entry, const std::string& scope) {
  const std::string& name = entry["name"].text;
  builder.bidders(entry, {.party = name,
                          .choice = "markup",
                          .unit = "money/MWh",
                          .stage = Stage::bidding,
                          .state_scope = "wholesale/" + scope + "/" + name});
  builder.metric({"markup:" + name, "money/MWh", "Mean mark-up"});
  builder.metric({"profit:" + name, "money", "Profit of one party", true});
  return name;
}

void check_reserves_offered(const Value& keys) {
  const auto offered_mw = [&](const char* kind, const char* key) {
    double mw = 0;
    for (const Value& entry : keys.items_of(kind)) mw += entry.number_or(key, 0) * entry["count"].number;
    return mw;
  };
  for (const bool up : {true, false}) {
    const char* key = up ? "up_mw" : "down_mw";
    const double mw = (up ? offered_mw("generators", "reserve_mw") : 0) + offered_mw("providers", key);
    if (mw + volume_tolerance_mw >= keys["reserves"][key].number) continue;
    throw InputError(keys["reserves"].where,
                     fmt::format("{} MW of {} reserve is wanted, but only {} MW is offered",
                                 keys["reserves"][key].number, up ? "upward" : "downward", mw),
                     "buy less, or add providers or generators' 'reserve_mw'");
  }
}

std::size_t balancing_node_of(const ZoneBuilder& builder, const Network& network) {
  const Value* auction = builder.day_ahead("auction");
  return auction != nullptr ? node_of(*auction, network) : 0;
}

// The book knows nothing of lines, so only plants at the BRPs' node trade in it.
bool trades_intraday(const ZoneBuilder& builder, const Value& entry, const Network& network) {
  return intraday_book_of(builder.keys) != nullptr && !entry.has("commitment") &&
         node_of(entry, network) == balancing_node_of(builder, network);
}

void add_suppliers(ZoneBuilder& builder, const Network& network) {
  const Value* auction = builder.day_ahead("auction");
  const std::string pay =
      auction != nullptr && auction->has("redispatch") ? (*auction)["redispatch"]["pay"].text : "cost";
  std::vector<SupplierSettings> suppliers;
  for (const Value& entry : builder.keys.items_of("generators")) {
    const Value& reserve = entry["reserve_mw"];
    if (reserve.number > entry["mw"].number) {
      throw InputError(reserve.where,
                       fmt::format("'{}' offers {} MW of reserve but has only {} MW", entry["name"].text,
                                   reserve.number, entry["mw"].number),
                       "lower 'reserve_mw'");
    }
    if (reserve.number > 0 && !builder.keys.has("reserves")) {
      throw InputError(reserve.where, fmt::format("'{}' offers reserve, but nobody buys any", entry["name"].text),
                       "add, for example, reserves: {up_mw: 100}");
    }
    suppliers.push_back({.name = declare_markup(builder, entry, "suppliers"),
                         .is_generator = true,
                         .node = node_of(entry, network),
                         .day_ahead_mw = entry["mw"].number,
                         .balancing_mw = {reserve.number, 0},
                         .cost = {entry["cost"].number, 0},
                         .capacity_cost = entry["capacity_cost"].number,
                         .is_committed = entry.has("commitment"),
                         .trades_intraday = trades_intraday(builder, entry, network),
                         .redispatch_markup = pay == "cost" ? 0 : entry.number_or("redispatch_markup", 0),
                         .earns_price_at_node = pay == "bids"});
  }
  for (const Value& entry : builder.keys.items_of("providers")) {
    if (entry["up_mw"].number + entry["down_mw"].number == 0)
      throw InputError(entry.where, fmt::format("'{}' offers nothing", entry["name"].text),
                       "give 'up_mw' or 'down_mw'");
    suppliers.push_back({.name = declare_markup(builder, entry, "suppliers"),
                         .node = entry.has("node") ? node_of(entry, network) : balancing_node_of(builder, network),
                         .balancing_mw = {entry["up_mw"].number, entry["down_mw"].number},
                         .cost = {entry["up_cost"].number, entry["down_value"].number},
                         .capacity_cost = entry["capacity_cost"].number});
  }
  if (builder.keys.has("reserves")) check_reserves_offered(builder.keys);
  builder.add<Suppliers>(std::move(suppliers), intraday_book_of(builder.keys) != nullptr);
}

void add_retail(ZoneBuilder& builder) {
  const Value& keys = builder.keys;
  const Value retail = keys.has("retail") ? keys["retail"] : check_value(Value::record(), wholesale_keys({}).back());
  RetailSettings settings{.retailers = {},
                          .has_auction = builder.day_ahead("auction") != nullptr,
                          .network_fee = retail["network_fee"].number,
                          .switching = retail["switching"].number,
                          .sensitivity = retail["sensitivity"].number};
  for (const Value& service : keys.items_of("services")) settings.services_per_hour += service.number;
  for (const Value& entry : keys.items_of("retailers")) {
    const std::string name = declare_markup(builder, entry, "retail");
    settings.retailers.push_back({name, entry.has("tariff") ? std::optional(entry["tariff"].number) : std::nullopt});
    builder.metric({"share:" + name, "1", "The group's share of the customers", true});
  }
  builder.add<Retail>(std::move(settings));
}

void add_store(ZoneBuilder& builder, const Value& entry, const Network& network) {
  const std::string& name = entry["name"].text;
  builder.name_party(entry);
  builder.metric({"profit:" + name, "money", "Profit of the store", true});
  builder.metric({"charge_mwh:" + name, "MWh", "Energy in the store", true});
  builder.add<Storage>(StorageSettings{.name = name,
                                       .node = node_of(entry, network),
                                       .mw = entry["mw"].number,
                                       .mwh = entry["mwh"].number,
                                       .efficiency = entry["efficiency"].number,
                                       .margin = entry["margin"].number,
                                       .recency = entry["recency"].number,
                                       .trades_intraday = trades_intraday(builder, entry, network)});
}

}  // namespace

void add_wholesale_parties(ZoneBuilder& builder) {
  for (const char* key : {"generators", "storage", "retailers", "retail"}) {
    if (builder.keys.has(key) && builder.day_ahead("auction") == nullptr)
      throw InputError(builder.keys[key].where, fmt::format("'{}' needs a day-ahead auction to trade in", key),
                       "replace day_ahead.price by day_ahead.auction");
  }
  if (!has_wholesale_side(builder)) return;
  const Network network = network_of(builder);
  declare_wholesale_metrics(builder);
  add_suppliers(builder, network);
  add_retail(builder);
  for (const Value& entry : builder.keys.items_of("storage")) add_store(builder, entry, network);
}

}  // namespace brpsim
