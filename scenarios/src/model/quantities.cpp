#include "scenarios/src/model/quantities.hpp"

#include "scenarios/src/model/naming.hpp"

namespace brpsim {

const std::vector<Quantity>& market_quantities() {
  static const std::vector<Quantity> quantities = {
      {"brp_cost", "money", "Cost of all BRPs' imbalances and intraday trades, against trading day-ahead", true},
      {"system_imbalance_mw", "MW", "System imbalance; positive is long", true},
      {"abs_system_imbalance_mw", "MW", "Size of the system imbalance"},
      {"short_share", "1", "Share of rounds in which the system is short"},
      {"balancing_cost", "money", "Payment to providers, less the same energy at the day-ahead price", true},
      {"tso_balance", "money", "What the operator keeps", true},
      {"price_short", "money/MWh", "Price that a short party pays", true},
      {"price_long", "money/MWh", "Price that a long party is paid", true},
      {"unserved_mw", "MW", "Imbalance that the ladder could not cover", true},
      {"unserved_share", "1", "Share of rounds in which the ladder was used up"},
      {"external_imbalance_mw", "MW", "Imbalance of the rest of the system", true},
      {"external_cost", "money", "Imbalance cost of the rest of the system"},
      {"day_ahead_price", "money/MWh", "Day-ahead price", true},
      {"marginal_price", "money/MWh", "Price of the last activated bid", true},
      {"average_price", "money/MWh", "Volume-weighted mean price of the activated bids", true},
      {"provider_payment", "money", "Payment to providers; negative when they pay", true},
      {"up_mw", "MW", "Activated upward for the zone"},
      {"down_mw", "MW", "Activated downward for the zone"},
      {"state_2_share", "1", "Share of periods in Dutch regulation state 2: both directions, with no trend"},
      {"art55_breach_share", "1",
       "Share of periods whose prices break the bounds of art. 55 of Regulation (EU) 2017/2195"},
      {"refund", "money", "What the operator returned to the BRPs"},
      {"system_cost", "money", "What balancing costs society, with transfers left out", true},
      {"unserved_cost", "money", "The part of system_cost that is unserved energy"},
      {"provider_surplus", "money", "What providers are paid beyond their own cost"},
      {"operator_surplus", "money", "tso_balance, less the value of unserved energy"},
  };
  return quantities;
}

const std::vector<Quantity>& group_quantities() {
  static const std::vector<Quantity> quantities = {
      {"position", "fraction of size", "Intentional imbalance"},
      {"cost", "money", "Cost of one BRP's imbalance and intraday trades"},
      {"cost_per_mwh", "money/MWh", "That cost per MWh of portfolio"},
  };
  return quantities;
}

std::vector<Quantity> quantities_of(const Model& model) {
  std::vector<Quantity> all;
  for (const ZoneModel& zone : model.zones) {
    for (const Quantity& quantity : zone.quantities) {
      Quantity& added = all.emplace_back(quantity);
      if (zone.is_first) continue;
      added.name += (added.group.empty() ? "" : ":" + added.group) + zone.suffix();
      added.group.clear();
    }
  }
  if (model.zones.size() == 1) return all;
  all.push_back({"total_brp_cost", "money", "brp_cost of all zones"});
  all.push_back({"total_balancing_cost", "money", "balancing_cost of all zones"});
  all.push_back({"total_activated_mw", "MW", "Activated in all zones, upward and downward"});
  all.push_back({"total_system_cost", "money", "system_cost of all zones"});
  return all;
}

std::size_t quantity_named(const Value& label, const Model& model) {
  std::vector<std::string> labels;
  for (const Quantity& quantity : quantities_of(model)) labels.push_back(quantity.label());
  return index_of_name(label, labels, "metric");
}

std::size_t row_of(const Model& model, const std::string& name) { return quantity_named(Value::of(name), model); }

}  // namespace brpsim
