#include "scenarios/src/assembly/build_model.hpp"

#include <fmt/format.h>

#include "engine/core/names.hpp"
#include "scenarios/src/assembly/interventions.hpp"
#include "scenarios/src/assembly/zone_parts.hpp"
#include "scenarios/src/data/stamp.hpp"
#include "scenarios/src/model/check_design.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/model/quantities.hpp"
#include "scenarios/src/model/unread_settings.hpp"

namespace brpsim {
namespace {

void read_run_settings(const Value& scenario, Model& model) {
  model.seed = scenario["seed"].integer();
  model.rounds = scenario["rounds"].integer();
  model.burn_in = scenario["burn_in"].integer();
  if (model.burn_in >= model.rounds) {
    throw InputError(scenario["burn_in"].where,
                     fmt::format("'burn_in' ({}) is not below 'rounds' ({}), so no round would be measured",
                                 model.burn_in, model.rounds),
                     fmt::format("lower burn_in, say to {}, or raise rounds", model.rounds / 2));
  }
  model.replications = scenario["replications"].integer();
  model.period = Duration(scenario["period"].integer());
  model.steps = scenario["steps"].integer();
  if (model.period.count() % scenario["steps"].integer() != 0) {
    throw InputError(scenario["steps"].where,
                     fmt::format("{} steps do not divide a period of {} into whole seconds", model.steps,
                                 format_duration(model.period)),
                     "choose a number that does");
  }
  model.currency = scenario["currency"].text;
  model.clock.period = model.period;
  const Value* zone = scenario.find("timezone");
  const TimeZone named_zone = zone != nullptr ? TimeZone::named(zone->text, zone->where) : TimeZone();
  if (const Value* start = scenario.find("start")) {
    model.start = model.clock.start = parse_instant(start->text, scenario.text_or("timezone", ""), start->where);
    const std::size_t sign = start->text.find_last_of("+-");
    const bool has_offset = sign != std::string::npos && sign > start->text.find(':');
    const Duration offset = has_offset ? parse_utc_offset(start->text.substr(sign)).value_or(Duration()) : Duration();
    model.clock.zone = zone != nullptr ? named_zone : TimeZone(offset);
  }
  const std::string& level = scenario["log"]["level"].text;
  model.log_level = level == "agents" ? LogLevel::agents : level == "rounds" ? LogLevel::rounds : LogLevel::summary;
  model.log_every = scenario["log"]["every"].integer();
}

void read_resampling(const Value& scenario, Model& model) {
  const Value* block = scenario.find("resample");
  if (block == nullptr) return;
  if (block->integer() % model.period.count() != 0)
    throw InputError(block->where, "a block is not a whole number of rounds", "give, for example, resample: 1d");
  model.resampling = std::make_shared<Resampling>(
      Resampling{.key = stream_key(model.seed, "resample"), .block_rounds = block->integer() / model.period.count()});
}

void check_resampling(ZoneBuilder& builder) {
  const auto changes = [](const Intervention& change) {
    return change.balancing && change.balancing->ladders->changes();
  };
  const Value* auction = builder.day_ahead("auction");
  if (builder.zone.balancing.ladders->changes() || std::ranges::any_of(builder.zone.interventions, changes) ||
      (auction != nullptr && auction->has("commitment_rounds"))) {
    throw InputError(builder.scenario["resample"].where,
                     "recorded bids and unit commitment follow the calendar, and cannot be resampled",
                     "remove 'resample'; a ladder's 'moves' can be resampled");
  }
}

void add_interchange_metrics(ZoneBuilder& builder) {
  builder.metric({"netted_mw", "MW", "Imbalance that cancelled against other zones', either way"});
  builder.metric({"shared_mw", "MW", "Balancing energy from or for other zones"});
  builder.metric({"import_mw", "MW", "Net import by netting and sharing", true});
  builder.metric({"interchange_payment", "money", "What the operator pays the others for that"});
  builder.metric({"interchange_premium", "money", "That payment, less the same energy at the day-ahead price"});
}

void add_borders(ZoneBuilder& builder) {
  const std::vector<std::string> names = zone_names(builder.scenario);
  for (const Value& border : builder.scenario.items_of("borders")) {
    const std::size_t from = index_of_name(border["from"], names, "zone");
    const std::size_t to = index_of_name(border["to"], names, "zone");
    if (from == to) throw InputError(border.where, "this border joins a zone to itself", "name two zones");
    const std::string name = names[from] + "/" + names[to];
    const bool alike = !border.has("back_mw");
    const auto capacity = [&](const char* key) { return builder.series(border[key], {Dimension::power}); };
    builder.model.borders.push_back({.name = name, .from = from, .to = to, .capacity_mw = capacity("capacity_mw")});
    builder.model.borders.push_back({.name = alike ? name : name + "/back",
                                     .from = to,
                                     .to = from,
                                     .capacity_mw = capacity(alike ? "capacity_mw" : "back_mw")});
  }
}

// The log calls a further zone's party "NAME:ZONE", which could be the plain name of another.
void check_labels(const Model& model, const Value& scenario) {
  std::set<std::string> labels;
  for (const PlacedDecision& decision : decisions_of(model)) {
    if (labels.insert(lower_case(decision.label)).second) continue;
    throw InputError(scenario["zones"].where,
                     fmt::format("two parties would be called '{}' in the log", decision.label),
                     "rename the one whose name holds a colon");
  }
}

}  // namespace

Model build_model(const Value& scenario, std::size_t design, Inputs& inputs) {
  Model model;
  inputs.take_notices();
  read_run_settings(scenario, model);
  read_resampling(scenario, model);
  const Value& case_design = scenario["designs"].items[design];
  model.design_name = case_design.text_or("name", case_design["type"].text);
  read_cooperation(case_design, 0, scenario, model);
  for (const std::string& name : zone_names(scenario)) {
    const bool is_first = model.zones.empty();
    const Value& keys = keys_of_zone(scenario, model.zones.size());
    if (keys.has("design") && keys["design"].has("cooperation"))
      throw InputError(keys["design"]["cooperation"].where, "'cooperation' holds for all zones at once",
                       "move it to an entry of 'designs'");
    model.zones.push_back(
        {.name = name, .is_first = is_first, .design = keys.has("design") ? keys["design"] : case_design});
    ZoneBuilder builder(scenario, keys, inputs, model);
    use_design(builder.zone.design, builder);
    for (const Quantity& quantity : market_quantities()) builder.metric(quantity);
    add_zone_parts(builder);
    warn_of_unread_settings(builder);
    if (model.resampling) check_resampling(builder);
    if (builder.is_one_of_several()) add_interchange_metrics(builder);
    if (is_first) add_borders(builder);
  }
  check_labels(model, scenario);
  if (model.resampling && !model.has_recorded_inputs)
    inputs.warn_unread(scenario["resample"].where, "'resample' changes nothing, because no series comes from a file");
  for (const char* key : {"warnings", "assumptions"}) {
    for (const Value& note : scenario.has("calibration") ? scenario["calibration"].items_of(key) : std::vector<Value>())
      inputs.note({Notice::Kind::assumed, note.text});
  }
  model.notices = inputs.take_notices();
  return model;
}

}  // namespace brpsim
