#include "scenarios/src/model/zone_builder.hpp"

#include <fmt/format.h>

#include "agents/learning/learner_table.hpp"
#include "engine/parameters/check.hpp"
#include "scenarios/src/model/naming.hpp"

namespace brpsim {
namespace {

std::vector<double> options_of(const Value& settings) {
  if (settings.is_list()) {
    std::vector<double> options = settings.numbers();
    if (std::set(options.begin(), options.end()).size() < options.size()) {
      throw InputError(settings.where, "an option is listed twice", "list each position once");
    }
    return options;
  }
  const double from = settings["from"].number;
  const double to = settings["to"].number;
  const std::int64_t last = settings["count"].integer() - 1;
  if ((last == 0) != (from == to)) {
    throw InputError(settings.where, fmt::format("{} options cannot run from {} to {}", last + 1, from, to),
                     "give a count of 1 when 'from' equals 'to', and only then");
  }
  std::vector<double> options{from};
  // Weighting both ends makes the middle of a symmetric range exactly 0.
  for (std::int64_t k = 1; k <= last; ++k) {
    const double between =
        (from * static_cast<double>(last - k) + to * static_cast<double>(k)) / static_cast<double>(last);
    options.push_back(k == last ? to : between);
  }
  return options;
}

// All that a file holds from the scenario's start on, however long the run is.
std::shared_ptr<const GridValues> whole_record(Value settings, Value scenario, SeriesUse use, Inputs& inputs) {
  if (!settings.has("repeat") || !settings["repeat"].flag())
    settings.set("repeat", check_value(Value::of("true"), spec::flag("", "")));
  scenario.set("rounds", Value::of(1e7));
  return recorded_series(settings, scenario, use, inputs);
}

// Blocks are drawn from the time that all files cover.
void take_into_pool(Resampling& resampling, const GridValues& record, const Location& where) {
  resampling.blocks = std::min(resampling.blocks, std::ssize(record.values) / resampling.block_rounds);
  if (resampling.blocks < 2)
    throw InputError(where, "from the scenario's 'start' on, this file holds less than two blocks to resample",
                     "shorten 'resample', or give more data");
}

}  // namespace

Value learner_of_type(const std::string& type) {
  Value learner = Value::record();
  learner.set("type", Value::of(type));
  return check_value(learner, learner_declaration());
}

Value fixed_at(double position) {
  Value learner = learner_of_type("fixed");
  learner.set("position", Value::of(position));
  return learner;
}

void ZoneBuilder::metric(const Quantity& quantity) {
  if (metrics_.insert(quantity.label()).second) zone.quantities.push_back(quantity);
}

void ZoneBuilder::name_party(const Value& group) { add_name(group, "party", parties_); }

DecisionSettings& ZoneBuilder::decision(const Value& group, DecisionSettings settings) {
  name_party(group);
  settings.party = group["name"].text;
  settings.count = group["count"].integer();
  if (group.has("learner")) settings.learner = group["learner"];
  if (!settings.learner.is_record()) settings.learner = fixed_at(0);
  if (settings.state_scope.empty()) settings.state_scope = "parties/" + settings.party + "/learner";
  if (group.has("options")) settings.options = options_of(group["options"]);

  const std::string& type = settings.learner["type"].text;
  using enum LearnerType::Options;
  const LearnerType::Options use = learner_type(settings.learner).options;
  if (settings.options.empty() && (use == chosen_from || use == give_range)) {
    throw InputError(group.where, fmt::format("'{}' learns by {} but has no 'options'", settings.party, type),
                     "add, for example, options: {from: -0.02, to: 0.02, count: 9}");
  }
  if (settings.options.size() == 1 && (use == give_range || use == may_give_range)) {
    throw InputError(group["options"].where, fmt::format("{} needs a range of positions", type),
                     "give at least two options: the lowest and the highest");
  }
  // Making a learner checks what lies between its parameters.
  make_learner({Batch(0, {0}), "", {1, 1}, settings.learner, settings.options});
  return zone.decisions.emplace_back(std::move(settings));
}

DecisionSettings& ZoneBuilder::bidders(const Value& group, DecisionSettings settings) {
  const Value* learner = group.find("learner");
  const std::string type = learner != nullptr ? (*learner)["type"].text : "";
  if (learner != nullptr &&
      (type == "newsvendor" || learner_type(*learner).observation == LearnerType::Observation::whole ||
       learner->number_or("price_impact", 0) != 0)) {
    throw InputError(
        learner->where,
        fmt::format(
            "newsvendor, best_response, neural and 'price_impact' are for BRPs only: they work from the cost of an "
            "imbalance, and '{}' chooses no imbalance",
            group["name"].text),
        "a rule that learns from its own profit, such as ucb, feels its price impact anyway");
  }
  return decision(group, std::move(settings));
}

Series ZoneBuilder::series(const Value& settings, SeriesUse use) {
  Series built;
  if (settings.is_number()) {
    built.process.mean = settings.number;
  } else if (settings.has("type")) {
    built.process = Process::from(settings);
    if (const Value* shape = settings.find("daily_shape")) built.daily_shape = shape->numbers();
  } else {
    built.recorded = model.resampling ? whole_record(settings, scenario, use, inputs)
                                      : recorded_series(settings, scenario, use, inputs);
    built.resampling = model.resampling;
    if (model.resampling) take_into_pool(*model.resampling, *built.recorded, settings.where);
    model.has_recorded_inputs = true;
  }
  model.follows_the_day |= built.recorded || !built.daily_shape.empty();
  return built;
}

}  // namespace brpsim
