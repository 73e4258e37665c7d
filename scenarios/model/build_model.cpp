#include "scenarios/model/build_model.hpp"

#include <fmt/format.h>

#include "engine/core/names.hpp"
#include "engine/time/zone.hpp"
#include "scenarios/data/stamp.hpp"
#include "scenarios/model/naming.hpp"
#include "scenarios/model/population.hpp"

namespace brpsim {
namespace {

class ModelBuilder {
 public:
  ModelBuilder(const Value& scenario, Inputs& inputs) : scenario_(scenario), inputs_(inputs) {}

  Model build(std::size_t design) {
    read_run_settings();
    model_.design = scenario_["designs"].items[design];
    build_population(scenario_, inputs_, model_);
    model_.day_ahead = series(scenario_["day_ahead"]["price"]);
    model_.external_imbalance = series(scenario_["external_imbalance_mw"]);
    warn_of_drifting_repeats();
    model_.balancing = balancing(scenario_["balancing"]);
    read_interventions(design);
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

  [[nodiscard]] TimeGrid grid(const Value& needed_by) const {
    if (!model_.start) {
      throw InputError(needed_by.where, "a data file is used, but the scenario has no 'start'",
                       "add the instant of round 0, such as start: 2023-01-01T00:00:00+01:00");
    }
    return {*model_.start, model_.period, model_.rounds};
  }

  Series series(const Value& settings) {
    Series built;
    if (settings.is_number()) {
      built.process.mean = settings.number;
    } else if (settings.has("type")) {
      built.process = Process::from(settings);
    } else {
      built.recorded = inputs_.series(settings, scenario_, grid(settings));
    }
    return built;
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

  std::vector<Bid> side(const Value& settings, const std::string& key, Direction direction) {
    const Value* bids = settings.find(key);
    if (bids == nullptr && !settings.has("file")) {
      throw InputError(
          settings.where, fmt::format("'balancing' lacks the key '{}'", key),
          fmt::format("add '{0}' with its bids, or '{0}: []' for none, or one 'file' with both sides", key));
    }
    if (bids == nullptr) {
      const Bids& both = *inputs_.ladder(settings, scenario_);
      return direction == Direction::up ? both.up : both.down;
    }
    if (bids->is_record()) return *inputs_.ladder_side(*bids, scenario_, direction);
    std::vector<Bid> listed;
    listed.reserve(bids->items.size());
    for (const Value& bid : bids->items) listed.push_back({bid["mw"].number, bid["price"].number});
    return listed;
  }

  Balancing balancing(const Value& settings) {
    if (settings.has("file") && settings.has("up") && settings.has("down")) {
      throw InputError(settings["file"].where,
                       "'balancing' has a 'file' as well as 'up' and 'down', so the file would be unused",
                       "remove the file, or the sides that it should give");
    }
    Balancing built;
    built.ladder = std::make_shared<const Ladder>(
        Bids{side(settings, "up", Direction::up), side(settings, "down", Direction::down)});
    built.rules.remuneration =
        settings["remuneration"].text == "as_bid" ? Remuneration::as_bid : Remuneration::marginal;
    built.rules.relative_to_day_ahead = settings["relative_to_day_ahead"].flag();
    if (const Value* price = settings.find("shortage_price")) built.rules.shortage_price = price->number;
    if (const Value* price = settings.find("surplus_price")) built.rules.surplus_price = price->number;
    warn_of_inverted_prices(settings, built);
    return built;
  }

  void warn_of_inverted_prices(const Value& settings, const Balancing& built) {
    const bool relative = built.rules.relative_to_day_ahead;
    const bool steady = !model_.day_ahead.recorded && model_.day_ahead.process.sd == 0;
    if (!relative && !steady) return;
    const double day_ahead = relative ? 0 : model_.day_ahead.process.mean;
    for (const Direction direction : {Direction::up, Direction::down}) {
      const auto& steps = built.ladder->side(direction).steps();
      if (steps.empty()) continue;
      const bool up = direction == Direction::up;
      const double outward = up ? 1 : -1;
      if (outward * (steps.front().price - day_ahead) < 0) {
        inputs_.warn(settings.where, up ? "the best up bid is below the day-ahead price, so being short can pay"
                                        : "the best down bid is above the day-ahead price, so being long can pay");
      }
      const Value* scarcity = settings.find(up ? "shortage_price" : "surplus_price");
      if (scarcity != nullptr && !relative && outward * (scarcity->number - steps.back().price) < 0) {
        inputs_.warn(scarcity->where, fmt::format("'{}' is milder than the last bid", scarcity->key));
      }
    }
  }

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
    Value current_balancing = scenario_["balancing"];
    for (const Value& entry : entries) {
      if (!entry.has("design") && !entry.has("balancing") && !entry.has("outage")) {
        throw InputError(entry.where, "this intervention changes nothing", "add 'design', 'balancing' or 'outage'");
      }
      const std::int64_t round = entry["round"].integer();
      if (round >= model_.rounds) {
        inputs_.warn(entry.where, fmt::format("the run ends before this intervention at round {}", round));
      }
      if (!applies_to(entry, design)) continue;
      if (const Value* next = entry.find("design")) model_.interventions.push_back({round, DesignChange{*next}});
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

  const Value& scenario_;
  Inputs& inputs_;
  Model model_;
};

}  // namespace

Model build_model(const Value& scenario, std::size_t design, Inputs& inputs) {
  return ModelBuilder(scenario, inputs).build(design);
}

}  // namespace brpsim
