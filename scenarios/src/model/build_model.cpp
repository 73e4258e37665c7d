#include "scenarios/src/model/build_model.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "engine/core/names.hpp"
#include "engine/time/zone.hpp"
#include "scenarios/src/data/stamp.hpp"
#include "scenarios/src/model/build_balancing.hpp"
#include "scenarios/src/model/build_forward.hpp"
#include "scenarios/src/model/build_gaming.hpp"
#include "scenarios/src/model/build_wholesale.hpp"
#include "scenarios/src/model/check_design.hpp"
#include "scenarios/src/model/naming.hpp"
#include "scenarios/src/model/population.hpp"
#include "scenarios/src/model/recorded_series.hpp"
#include "scenarios/src/model/zone_scenario.hpp"

namespace brpsim {
namespace {

class ModelBuilder {
 public:
  ModelBuilder(const Value& scenario, Inputs& inputs) : scenario_(scenario), inputs_(inputs) {}

  Model build(std::size_t design) {
    read_run_settings();
    model_.design = scenario_["designs"].items[design];
    use_design(model_.design);
    build_population(scenario_, inputs_, model_);
    for (GroupSettings& group : model_.groups) group.error.sd *= error_scale(scenario_, model_.design);
    if (scenario_["day_ahead"].has("forward")) model_.forward = build_forward(scenario_, model_.groups, inputs_);
    model_.wholesale = build_wholesale(scenario_);
    if (const Value* auction = scenario_["day_ahead"].find("auction")) {
      model_.load = series((*auction)["load_mw"], {Dimension::power});
    } else if (!model_.forward) {
      model_.day_ahead = series(scenario_["day_ahead"]["price"], {Dimension::price, Role::day_ahead_price});
    }
    model_.external_imbalance = series(scenario_["external_imbalance_mw"], {Dimension::power, Role::system_imbalance});
    read_within_rounds();
    warn_of_drifting_repeats();
    read_balancing();
    read_interventions(design);
    read_gaming();
    read_zones();
    return std::move(model_);
  }

 private:
  void read_run_settings() {
    model_.seed = scenario_["seed"].integer();
    model_.rounds = scenario_["rounds"].integer();
    model_.burn_in = scenario_["burn_in"].integer();
    if (model_.burn_in >= model_.rounds) {
      throw InputError(scenario_["burn_in"].where,
                       fmt::format("'burn_in' ({}) is not below 'rounds' ({}), so no round would be measured",
                                   model_.burn_in, model_.rounds),
                       fmt::format("lower burn_in, say to {}, or raise rounds", model_.rounds / 2));
    }
    model_.replications = scenario_["replications"].integer();
    model_.period = Duration(scenario_["period"].integer());
    model_.steps = scenario_["steps"].integer();
    if (model_.period.count() % scenario_["steps"].integer() != 0) {
      throw InputError(scenario_["steps"].where,
                       fmt::format("{} steps do not divide a period of {} into whole seconds", model_.steps,
                                   format_duration(model_.period)),
                       "choose a number that does");
    }
    model_.currency = scenario_["currency"].text;
    model_.clock.period = model_.period;
    const Value* zone = scenario_.find("timezone");
    const TimeZone named_zone = zone != nullptr ? TimeZone::named(zone->text, zone->where) : TimeZone();
    if (const Value* start = scenario_.find("start")) {
      model_.start = model_.clock.start = parse_instant(start->text, scenario_.text_or("timezone", ""), start->where);
      const std::size_t sign = start->text.find_last_of("+-");
      const bool has_offset = sign != std::string::npos && sign > start->text.find(':');
      const Duration offset = has_offset ? parse_utc_offset(start->text.substr(sign)).value_or(Duration()) : Duration();
      model_.clock.zone = zone != nullptr ? named_zone : TimeZone(offset);
    }
    const std::string& level = scenario_["log"]["level"].text;
    model_.log_level = level == "agents" ? LogLevel::agents : level == "rounds" ? LogLevel::rounds : LogLevel::summary;
    model_.log_every = scenario_["log"]["every"].integer();
  }

  void use_design(const Value& design) {
    check_design(design, scenario_, inputs_);
    const double step_seconds = scenario_["period"].number / scenario_["steps"].number;
    model_.longest_delay_steps = std::max<std::size_t>(
        model_.longest_delay_steps, std::llround(design.number_or("publication_delay", 0) / step_seconds));
  }

  Series series(const Value& settings, SeriesUse use) {
    Series built;
    if (settings.is_number()) {
      built.process.mean = settings.number;
    } else if (settings.has("type")) {
      built.process = Process::from(settings);
      if (const Value* shape = settings.find("daily_shape")) built.daily_shape = shape->numbers();
    } else {
      built.recorded = recorded_series(settings, scenario_, use, inputs_);
    }
    return built;
  }

  void read_within_rounds() {
    if (const Value* intraday = scenario_.find("intraday")) {
      model_.intraday = series((*intraday)["price"], {Dimension::price});
      model_.intraday_is_offset = (*intraday)["relative_to_day_ahead"].flag();
    }
    if (const Value* swings = scenario_.find("external_swings_mw")) model_.external_swings = Process::from(*swings);
    if (model_.steps > 1 && model_.external_imbalance.recorded) {
      model_.recorded_steps =
          recorded_swings(scenario_["external_imbalance_mw"], scenario_, *model_.external_imbalance.recorded, inputs_);
    }
    const bool swings =
        model_.external_swings.sd > 0 || model_.recorded_steps ||
        std::ranges::any_of(model_.groups, [](const GroupSettings& group) { return group.swings.sd > 0; });
    if (swings != (model_.steps > 1) && (swings || !scenario_.has("strategies"))) {
      inputs_.warn(scenario_["steps"].where,
                   swings ? "swings have no effect with one step a period; set 'steps'"
                          : "nothing moves between the steps; set 'external_swings_mw' or a group's 'swings'");
    }
  }

  void warn_of_drifting_repeats() {
    const auto& prices = model_.day_ahead.recorded;
    const auto& imbalances = model_.external_imbalance.recorded;
    if (!prices || !imbalances) return;
    const auto [shorter, longer] = std::minmax({std::ssize(prices->values), std::ssize(imbalances->values)});
    if (longer == model_.rounds || longer % shorter == 0) return;
    inputs_.warn(
        scenario_["external_imbalance_mw"].where,
        fmt::format("prices and imbalances repeat after {} and {} periods, so their dates drift apart; give "
                    "both the same 'repeat', such as {}",
                    prices->values.size(), imbalances->values.size(), format_duration(shorter * model_.period)));
  }

  void read_balancing() {
    if (model_.forward) {
      model_.balancing.ladders = std::make_shared<const LadderSchedule>(LadderSchedule{{Ladder()}, {}});
    } else if (const Value* settings = scenario_.find("balancing")) {
      model_.balancing = balancing(*settings);
    } else {
      throw InputError(scenario_.where, "the scenario lacks the key 'balancing'",
                       "add, for example, balancing: {up: [{mw: 100, price: 80}], down: [{mw: 100, price: 20}]}");
    }
  }

  Balancing balancing(const Value& settings) { return build_balancing(settings, scenario_, model_.day_ahead, inputs_); }

  [[nodiscard]] Outage outage(const Value& settings) const {
    const std::size_t group = index_of_name(settings["brp"], names_of(model_.groups), "BRP group");
    const auto member = static_cast<std::size_t>(settings["member"].integer());
    if (member >= model_.groups[group].count) {
      throw InputError(settings["member"].where, fmt::format("'{}' has no member {}", settings["brp"].text, member),
                       fmt::format("members count from 0 to {}", model_.groups[group].count - 1));
    }
    return {group, member, settings["mw"].number, settings["periods"].integer()};
  }

  [[nodiscard]] bool applies_to(const Value& intervention, std::size_t design) const {
    if (!intervention.has("only")) return true;
    const std::vector<std::string> designs = checked_names(scenario_["designs"].items, "design");
    bool listed = false;
    for (const Value& name : intervention["only"].one_or_many())
      listed |= index_of_name(name, designs, "design") == design;
    return listed;
  }

  void read_interventions(std::size_t design) {
    std::vector<Value> entries = scenario_.items_of("interventions");
    std::ranges::stable_sort(entries, {}, [](const Value& entry) { return entry["round"].number; });
    Value current_balancing = model_.forward ? Value::record() : scenario_["balancing"];
    for (const Value& entry : entries) {
      if (!entry.has("design") && !entry.has("balancing") && !entry.has("outage")) {
        throw InputError(entry.where, "this intervention changes nothing", "add 'design', 'balancing' or 'outage'");
      }
      const std::int64_t round = entry["round"].integer();
      if (round >= model_.rounds) {
        inputs_.warn(entry.where, fmt::format("the run ends before this intervention at round {}", round));
      }
      if (!applies_to(entry, design)) continue;
      if (const Value* next = entry.find("design")) {
        use_design(*next);
        if (error_scale(scenario_, *next) != error_scale(scenario_, model_.design)) {
          throw InputError(next->where, "the gate closure cannot change during a run",
                           "give this design the 'gate_closure' of the one that it replaces");
        }
        model_.interventions.emplace_back(Intervention{round, {}}).change = DesignChange{*next};
      }
      if (const Value* changes = entry.find("balancing")) {
        if (changes->has("file")) {
          current_balancing.erase("up");
          current_balancing.erase("down");
        }
        for (const Value& change : changes->items) current_balancing.set(change.key, change);
        model_.interventions.push_back({round, balancing(current_balancing)});
      }
      if (const Value* loss = entry.find("outage")) model_.interventions.push_back({round, outage(*loss)});
    }
  }

  void read_gaming() {
    if (const Value* foreign = scenario_.find("foreign_market")) {
      const auto limit = [&](const char* key) {
        return series(foreign->has(key) ? (*foreign)[key] : Value::of(std::numeric_limits<double>::infinity()),
                      {Dimension::power});
      };
      model_.foreign = {series((*foreign)["price"], {Dimension::price}),
                        (*foreign)["relative_to_day_ahead"].flag(),
                        (*foreign)["price_impact"].number,
                        limit("volume_mw"),
                        limit("import_capacity_mw"),
                        limit("export_capacity_mw")};
    }
    if (const Value* security = scenario_.find("security")) {
      ReserveLimits& reserves = model_.security.emplace();
      if (security->has("up_mw")) reserves.up_mw = (*security)["up_mw"].number;
      if (security->has("down_mw")) reserves.down_mw = (*security)["down_mw"].number;
    }
    std::vector<Value> parties;
    for (const char* key : {"brps", "generators", "providers", "storage", "retailers", "strategies"})
      parties.insert(parties.end(), scenario_.items_of(key).begin(), scenario_.items_of(key).end());
    checked_names(parties, "party");
    for (const Value& strategy : scenario_.items_of("strategies")) {
      add_strategy(strategy, model_);
      if (model_.steps == 1 && (strategy.has("signal") || strategy.has("schedule_mw")))
        inputs_.warn(strategy.where, "with one step a round, nothing can happen within it; set 'steps'");
    }
  }

  void read_zones() {
    const std::vector<std::string> names = checked_zone_names(scenario_);
    const auto couple = [](Model& zone, const std::string& name) {
      zone.zone = name;
      zone.is_coupled = true;
      if (!zone.security) zone.security.emplace();
    };
    for (const Value& settings : scenario_.items_of("zones")) {
      couple(model_, names.front());
      Model& zone =
          model_.further_zones.emplace_back(build_model(zone_scenario(scenario_, settings, model_.design), 0, inputs_));
      couple(zone, settings["name"].text);
      zone.shares_day_ahead = !settings.has("day_ahead");
    }
    for (const Value& border : scenario_.items_of("borders")) {
      const std::size_t from = index_of_name(border["from"], names, "zone");
      const std::size_t to = index_of_name(border["to"], names, "zone");
      if (from == to) throw InputError(border.where, "this border joins a zone to itself", "name two zones");
      const std::string name = names[from] + "/" + names[to];
      const bool alike = !border.has("back_mw");
      model_.borders.push_back({name, from, to, series(border["capacity_mw"], {Dimension::power})});
      model_.borders.push_back({alike ? name : name + "/back", to, from,
                                series(border[alike ? "capacity_mw" : "back_mw"], {Dimension::power})});
    }
  }

  const Value& scenario_;
  Inputs& inputs_;
  Model model_;
};

}  // namespace

Model build_model(const Value& scenario, std::size_t design, Inputs& inputs) {
  return ModelBuilder(scenario, inputs).build(design);
}

}  // namespace brpsim
