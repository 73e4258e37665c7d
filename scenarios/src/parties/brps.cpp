#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "agents/portfolio/brp_group.hpp"
#include "agents/portfolio/common_shocks.hpp"
#include "agents/portfolio/correlation.hpp"
#include "engine/core/names.hpp"
#include "scenarios/src/markets/markets.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/model/quantities.hpp"
#include "scenarios/src/parties/informed_brps.hpp"
#include "scenarios/src/parties/own_errors.hpp"
#include "scenarios/src/parties/parties.hpp"

namespace brpsim {
namespace {

void read_kind(const Value& settings, GroupSettings& group) {
  const std::string kind = settings.text_or("kind", "load_and_production");
  group.production_share = settings.number_or("production_share", group.production_share);
  if (kind == "load_and_production") return;
  group.is_trader = kind == "trader";
  group.production_share = kind == "production" ? 1 : 0;
  for (const std::string key : {"production_share", "position_account", "error", "swings"}) {
    if (!settings.has(key) || (!group.is_trader && (key == "error" || key == "swings"))) continue;
    throw InputError(settings[key].where, fmt::format("a BRP of the kind '{}' has no '{}'", kind, key),
                     "remove it, or change the kind");
  }
}

GroupSettings group_of(const Value& settings, ZoneBuilder& builder) {
  GroupSettings group;
  group.name = settings["name"].text;
  group.count = settings["count"].integer();
  group.size_mw = settings["size_mw"].number;
  const bool hedges = is_forward_retailer(settings, builder.keys);
  if (!hedges) group.intraday = intraday_terms(builder.keys);
  group.trades_in_book = !hedges && intraday_book_of(builder.keys) != nullptr;
  if (!settings.has("learner") && !settings.has("information") && !hedges) {
    throw InputError(settings.where, fmt::format("'{}' lacks the key 'learner'", group.name),
                     "add, for example, learner: {type: softmax}");
  }
  if (const Value* error = settings.find("error")) group.error = Process::from(*error);
  if (const Value* swings = settings.find("swings")) group.swings = Process::from(*swings);
  read_kind(settings, group);
  read_own_errors(settings, group, builder);
  const std::string account = settings.text_or("position_account", "both");
  group.position_in_production = account == "both" ? group.production_share : account == "production" ? 1 : 0;
  const DecisionSettings& decision =
      builder.decision(settings, {.party = group.name,
                                  .learner = settings.has("information") ? learner_of_type("best_response") : Value(),
                                  .state_scope = "brps/" + group.name + "/learner"});
  double largest = std::max(group.error.sd, std::abs(decision.learner.number_or("position", 0)));
  for (const double option : decision.options) largest = std::max(largest, std::abs(option));
  if (largest > 1) {
    builder.inputs.warn(settings.where,
                        fmt::format("errors and positions are fractions of size, so {} means {} MW for '{}'", largest,
                                    largest * group.size_mw, group.name));
  }
  for (Quantity quantity : group_quantities()) {
    quantity.group = group.name;
    builder.metric(quantity);
  }
  return group;
}

// Sets the groups' loadings, and returns the names of the shocks that they share.
std::vector<std::string> correlate(const Value& settings, std::vector<GroupSettings>& groups) {
  if (settings.is_number()) {
    for (GroupSettings& group : groups) group.loadings = {std::sqrt(settings.number)};
    return {""};
  }
  const std::vector<Value>& listed = settings["groups"].items;
  const Value& rows = settings["matrix"];
  Matrix correlation;
  for (const Value& row : rows.items) correlation.push_back(row.numbers());
  const auto fits = [&](const auto& entries) { return entries.size() == listed.size(); };
  if (!fits(correlation) || !std::ranges::all_of(correlation, fits)) {
    throw InputError(rows.where, fmt::format("the matrix is not {0} by {0}", listed.size()),
                     "give one row and one column for each of 'groups'");
  }
  const Matrix loadings = factor_loadings(correlation, rows.where);
  std::vector<std::string> shocks;
  for (std::size_t row = 0; row < listed.size(); ++row) {
    GroupSettings& group = groups[index_of_name(listed[row], names_of(groups), "BRP group")];
    if (!group.loadings.empty()) {
      throw InputError(listed[row].where, fmt::format("'{}' is listed twice", group.name), "list each group once");
    }
    group.loadings = loadings[row];
    shocks.push_back(group.name);
  }
  return shocks;
}

}  // namespace

bool is_forward_retailer(const Value& group, const Value& zone_keys) {
  const Value* forward = zone_keys.has("day_ahead") ? zone_keys["day_ahead"].find("forward") : nullptr;
  return forward != nullptr && std::ranges::any_of((*forward)["retailers"].items, [&](const Value& retailer) {
           return lower_case(retailer["brp"].text) == lower_case(group["name"].text);
         });
}

void add_brps(ZoneBuilder& builder) {
  std::vector<GroupSettings>& groups = builder.zone.groups;
  checked_names(builder.keys["brps"].items, "BRP group");
  for (const Value& settings : builder.keys["brps"].items) groups.push_back(group_of(settings, builder));
  if (const Value* correlation = builder.keys.find("error_correlation"))
    builder.add<CommonShocks>(correlate(*correlation, groups));
  builder.add<PriceProbe>();
  for (std::size_t g = 0; g < groups.size(); ++g) {
    GroupSettings& group = groups[g];
    read_information(builder.keys["brps"].items[g], group, builder);
    act_on_information(group, std::ranges::find(builder.zone.decisions, group.name, &DecisionSettings::party)->learner);
    const double error_mw = group.size_mw * group.error.sd;
    builder.zone.imbalance_variance += static_cast<double>(group.count) * error_mw * error_mw;
    builder.add<BrpGroup>(group);
  }
}

}  // namespace brpsim
