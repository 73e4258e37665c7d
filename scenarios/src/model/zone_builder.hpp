// What a kind of party or market uses to add itself to a zone of the model.
#pragma once

#include <tuple>

#include "scenarios/src/model/recorded_series.hpp"

namespace brpsim {

class ZoneBuilder {
 public:
  // `keys` are the zone's own: the scenario's for the first zone, and an entry of `zones` for another.
  ZoneBuilder(const Value& whole_scenario, const Value& zone_keys, Inputs& files, Model& built)
      : scenario(whole_scenario), keys(zone_keys), inputs(files), model(built), zone(built.zones.back()) {}

  // Every simulation of the model will make a `Part(zone, settings...)`. The settings outlive it.
  template <class Part, class... Settings>
  void add(Settings... settings) {
    zone.makers.emplace_back(
        [kept = std::make_shared<const std::tuple<Settings...>>(std::move(settings)...)](Zone& in) {
          std::apply([&](const Settings&... each) { in.add<Part>(each...); }, *kept);
        });
  }

  // Does nothing if the zone has a metric of that name.
  void metric(const Quantity& quantity);
  // Takes the name of a group's entry, and refuses one that another party has.
  void name_party(const Value& group);
  // Declares what the members of a group choose. Its entry gives the name, `count`, `options` and `learner`.
  DecisionSettings& decision(const Value& group, DecisionSettings settings);
  // The same for a group that learns from its profit, through Bidders. With no learner, it chooses 0.
  DecisionSettings& bidders(const Value& group, DecisionSettings settings);
  // From a number, a process or a file.
  Series series(const Value& settings, SeriesUse use);

  // Null where a further zone follows the first one's day-ahead price.
  [[nodiscard]] const Value* day_ahead(std::string_view kind) const {
    return keys.has("day_ahead") ? keys["day_ahead"].find(kind) : nullptr;
  }
  [[nodiscard]] bool has_party(const std::string& lower_case_name) const { return parties_.contains(lower_case_name); }
  [[nodiscard]] bool is_one_of_several() const { return scenario.has("zones"); }

  const Value& scenario;
  const Value& keys;
  Inputs& inputs;
  Model& model;
  ZoneModel& zone;

 private:
  std::set<std::string> metrics_;
  std::map<std::string, Location> parties_;
};

// With its defaults.
Value learner_of_type(const std::string& type);
// A learner that holds this position.
Value fixed_at(double position);

}  // namespace brpsim
