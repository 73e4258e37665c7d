#include <algorithm>

#include "agents/gaming/strategy_table.hpp"
#include "agents/learning/learner_table.hpp"
#include "engine/core/names.hpp"
#include "engine/random/noise.hpp"
#include "markets/settlement/design_table.hpp"
#include "markets/settlement/formula.hpp"
#include "scenarios/src/assembly/zone_parts.hpp"
#include "scenarios/src/auction/auction_keys.hpp"
#include "scenarios/src/equilibrium/equilibrium_study.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/model/quantities.hpp"
#include "scenarios/src/schema/scenario_keys.hpp"
#include "tools/cli/commands.hpp"
#include "tools/output/declarations.hpp"
#include "tools/output/json.hpp"

namespace brpsim {
namespace {

struct Topic {
  std::string name;
  std::function<void(Document&)> describe;
  std::function<Value()> json;
};

// Of a national rule; empty for anything else.
const DesignType& rule_of(const Spec& typed, const Spec& type) {
  static const DesignType none;
  if (typed.name != "design") return none;
  return *std::ranges::find(design_types(), type.name, [](const DesignType& entry) { return entry.declaration.name; });
}

std::string when_it_held(const DesignType::InForce& held) {
  if (held.market.empty()) return "";
  return " It " + std::string(held.until.empty() ? "holds" : "held") + " in " + held.market + " from " + held.from +
         (held.until.empty() ? "." : " up to " + held.until + ".");
}

Topic variables_topic() {
  const auto describe = [](Document& document) {
    document.heading("Variables of a formula");
    document.paragraph(
        "Operators: `+ - * / ^ < <= > >= == != && || ? :`. Functions: `abs min max clamp sign sqrt exp ln log10 tanh "
        "rint`.");
    TextTable table{{"variable", "unit", "meaning"}, {}, 3};
    for (const FormulaVariable& variable : formula_variables())
      table.rows.push_back({variable.name, variable.unit, variable.help});
    document.table(table);
  };
  const auto json = [] {
    return json_list(formula_variables(), [](const FormulaVariable& v) {
      return json_object({{"name", v.name}, {"unit", v.unit}, {"help", v.help}});
    });
  };
  return {"variables", describe, json};
}

Topic types_topic(const std::string& name, const std::string& title, const Spec& typed) {
  const auto describe = [=](Document& document) {
    document.heading(title);
    for (const Spec& type : typed.members) {
      document.heading(type.name);
      const DesignType& rule = rule_of(typed, type);
      document.paragraph(type.help + "." + when_it_held(rule.in_force) +
                         (rule.status.empty() ? "" : " Status: " + rule.status + "."));
      if (!type.members.empty()) document.table(key_table(type.members));
    }
    if (typed.shared.empty()) return;
    document.heading("Keys of every type");
    document.table(key_table(typed.shared));
  };
  const auto json = [=] {
    return json_list(typed.members, [&](const Spec& type) {
      return json_object({{"name", type.name},
                          {"help", type.help},
                          {"status", rule_of(typed, type).status},
                          {"from", rule_of(typed, type).in_force.from},
                          {"until", rule_of(typed, type).in_force.until},
                          {"parameters", keys_as_json(type.with(typed.shared).members)}});
    });
  };
  return {name, describe, json};
}

Topic metrics_topic() {
  std::vector<Quantity> quantities = market_quantities();
  for (Quantity quantity : group_quantities()) {
    quantity.group = "GROUP";
    quantities.push_back(quantity);
  }
  const auto describe = [=](Document& document) {
    document.heading("Metrics");
    document.paragraph("Each is a mean per round after the burn-in.");
    TextTable table{{"metric", "unit", "in rounds", "meaning"}, {}, 4};
    for (const Quantity& q : quantities) table.rows.push_back({q.label(), q.unit, q.per_round ? "yes" : "", q.help});
    document.table(table);
  };
  const auto json = [=] {
    return json_list(quantities, [](const Quantity& q) {
      return json_object({{"name", q.name}, {"by_group", !q.group.empty()}, {"unit", q.unit}, {"help", q.help}});
    });
  };
  return {"metrics", describe, json};
}

Topic keys_topic(const std::string& name, const std::string& title, const Spec& scenario) {
  const auto describe = [=](Document& document) {
    document.heading(title);
    document.table(key_table(scenario.members));
  };
  return {name, describe, [=] { return keys_as_json(scenario.members); }};
}

Topic equilibrium_topic() {
  const auto describe = [](Document& document) {
    document.heading("Keys of an equilibrium scenario");
    document.table(key_table(equilibrium_declaration({spec::record("", "")}).members));
    for (const Spec& model : equilibrium_model_keys()) {
      document.heading(model.name);
      document.paragraph(model.help + ". These keys go under `equilibrium`.");
      document.table(key_table(model.members));
    }
  };
  const auto json = [] {
    return json_by_name(equilibrium_model_keys(),
                        [](const Spec& model) { return keys_as_json(equilibrium_declaration({model}).members); });
  };
  return {"equilibrium", describe, json};
}

std::vector<Topic> all_topics() {
  return {keys_topic("keys", "Scenario keys", scenario_declaration()),
          types_topic("designs", "Designs", design_declaration()),
          types_topic("learners", "Learners", learner_declaration()),
          types_topic("strategies", "Strategies", strategy_declaration(options_key())),
          types_topic("errors", "Forecast errors and random series",
                      Process::declaration("error", "", "fraction of size, or the series' unit")),
          metrics_topic(),
          variables_topic()};
}

void list(const Arguments& arguments) {
  std::vector<Topic> topics = all_topics();
  if (arguments.has("TOPIC")) {
    topics.push_back(keys_topic("auction", "Keys of an auction scenario", auction_declaration()));
    topics.push_back(equilibrium_topic());
    topics = {topics[index_of_name(Value::of(arguments.text("TOPIC")), names_of(topics), "topic")]};
  } else {
    topics.erase(topics.begin());  // the keys are too many for an overview
  }
  print_result(
      arguments,
      [&] {
        Document document;
        for (const Topic& topic : topics) topic.describe(document);
        return document;
      },
      [&] { return json_by_name(topics, [](const Topic& topic) { return topic.json(); }); });
}

}  // namespace

Command list_command() {
  return {"list",
          "Show the designs, learners, errors, metrics or scenario keys, with their parameters",
          {{"TOPIC", "",
            "designs, learners, strategies, errors, metrics, variables, keys, auction or equilibrium (default: the "
            "first six)"},
           json_option(),
           markdown_option()},
          {"brpsim list designs", "brpsim list learners --json"},
          list};
}

}  // namespace brpsim
