#include <fmt/format.h>

#include <algorithm>

#include "agents/forward/forward_generators.hpp"
#include "agents/forward/forward_retailers.hpp"
#include "engine/core/names.hpp"
#include "scenarios/src/markets/markets.hpp"
#include "scenarios/src/model/naming.hpp"

namespace brpsim {
namespace {

// Retailers and generators trade at the price at which their learned schedules meet.
class ForwardMarket final : public Market {
 public:
  ForwardMarket(Zone& zone, std::int64_t warm_up) : Market(Stage::forward), zone_(zone), warm_up_(warm_up) {}

  void clear() override {
    const bool warming_up = zone_.round < warm_up_;
    for (std::size_t lane = 0; lane < zone_.lanes; ++lane) {
      ForwardSchedule all = generators_.schedule(lane, warming_up);
      for (ForwardRetailers* group : retailers_) group->add_schedules(lane, warming_up, all);
      const double price = price_[lane] = unfloored_[lane] = all.mw_at_zero / all.mw_per_price;
      generators_.sell_at(lane, price);
      for (ForwardRetailers* group : retailers_) group->buy_at(lane, price);
    }
  }

 private:
  Zone& zone_;
  std::int64_t warm_up_;
  ForwardGenerators& generators_ = *zone_.all<ForwardGenerators>().front();
  std::vector<ForwardRetailers*> retailers_ = zone_.all<ForwardRetailers>();
  ByLane<double> price_ = zone_.signals.publish("day_ahead_price", stage);
  ByLane<double> unfloored_ = zone_.signals.publish("unfloored_price", stage);
};

void declare_hedger(ZoneBuilder& builder, const std::string& name, const std::string& who) {
  builder.metric({"forward_mw:" + name, "MW", "Forward position of " + who, true});
  builder.metric({"profit:" + name, "money", "Profit of " + who, true});
  builder.metric({"utility:" + name, "money", "Profit less the cost of its variance, of " + who});
}

// Returns their expected demand.
double add_retailers(ZoneBuilder& builder, const Value& forward) {
  if (forward["retailers"].items.empty())
    throw InputError(forward.where, "the forward market has no buyers", "list a group of BRPs under 'retailers'");
  double demand_mw = 0;
  std::size_t members = 0;
  for (const Value& entry : forward["retailers"].items) {
    const std::size_t index = index_of_name(entry["brp"], names_of(builder.zone.groups), "BRP group");
    const GroupSettings& group = builder.zone.groups[index];
    DecisionSettings& decision = *std::ranges::find(builder.zone.decisions, group.name, &DecisionSettings::party);
    if (decision.has_own_rule)
      throw InputError(entry.where, fmt::format("'{}' is listed twice", group.name), "list each group once");
    if (decision.learns() || decision.learner["position"].number != 0) {
      throw InputError(
          decision.learner.where,
          fmt::format("'{}' takes its position in the forward market, so its learner would do nothing", group.name),
          "remove its 'learner'");
    }
    decision.has_own_rule = true;
    declare_hedger(builder, group.name, "one retailer");
    builder.add<ForwardRetailers>(ForwardRetailerSettings{.group = index,
                                                          .first_member = members,
                                                          .risk_aversion = entry["risk_aversion"].number,
                                                          .retail_price = forward["retail_price"].number,
                                                          .recency = forward["recency"].number});
    members += group.count;
    demand_mw += group.size_mw * static_cast<double>(group.count);
  }
  return demand_mw;
}

void add_generators(ZoneBuilder& builder, const Value& forward, double demand_mw) {
  const auto kind = [&](const std::string& name) -> ForwardGeneratorSettings::Kind {
    const Value* keys = forward.find(name);
    if (keys == nullptr) return {};
    if (builder.has_party(name))
      throw InputError(keys->where, fmt::format("'{}' names the generators in results", name), "rename the group");
    declare_hedger(builder, name, "all " + name + " generators");
    return {(*keys)["count"].number, (*keys)["cost_slope"].number, keys->number_or("risk_aversion", 0)};
  };
  const ForwardGeneratorSettings settings{.flexible = kind("flexible"),
                                          .inflexible = kind("inflexible"),
                                          .expected_demand_mw = demand_mw,
                                          .recency = forward["recency"].number,
                                          .beside_providers = has_wholesale_side(builder)};
  builder.zone.decisions.push_back({.party = "flexible",
                                    .choice = "forward_mw",
                                    .unit = "MW",
                                    .options = {0, 2 * demand_mw / settings.flexible.count},
                                    .learner = fixed_at(0),
                                    .has_own_rule = true,
                                    .represents = settings.flexible.count});
  builder.add<ForwardGenerators>(settings);
}

}  // namespace

void add_forward_market(ZoneBuilder& builder) {
  if (builder.day_ahead("forward") == nullptr) return;
  const Value& forward = *builder.day_ahead("forward");
  const std::int64_t warm_up = forward["warm_up"].integer();
  if (warm_up > builder.model.burn_in) {
    builder.inputs.warn(
        forward.where,
        fmt::format("parties do not act on what they learn until round {} ('warm_up'), which is after 'burn_in'",
                    warm_up));
  }
  builder.metric({"forward_premium", "money/MWh", "The forward price less the real-time price", true});
  builder.metric({"over_contracting_mw", "MW", "Bought forward, less the expected demand"});
  builder.metric({"production_cost", "money", "The generators' own costs", true});
  add_generators(builder, forward, add_retailers(builder, forward));
  builder.add<ForwardMarket>(warm_up);
}

}  // namespace brpsim
