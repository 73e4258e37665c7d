#include "scenarios/experiment/experiment.hpp"

#include "engine/parameters/check.hpp"
#include "scenarios/model/build_model.hpp"
#include "scenarios/model/naming.hpp"
#include "scenarios/schema/key_path.hpp"
#include "scenarios/schema/scenario_keys.hpp"
#include "scenarios/schema/yaml.hpp"

namespace brpsim {

Experiment::Experiment(const Value& scenario, const std::filesystem::path& folder)
    : settings_(check_value(scenario, scenario_declaration())), inputs_(folder) {
  for (const std::string& design : checked_names(settings_["designs"].items, "design")) {
    cases_.push_back({design, design});
  }
  for (std::size_t index = 0; index < cases_.size(); ++index) static_cast<void>(model(index));
}

Experiment Experiment::from_file(const std::filesystem::path& path, const std::vector<std::string>& overrides) {
  Value scenario = read_yaml(path);
  for (const std::string& assignment : overrides) apply_override(scenario, assignment);
  if (scenario.is_record() && !scenario.has("name")) scenario.set("name", Value::of(path.stem().string()));
  return {scenario, path.parent_path()};
}

std::string Experiment::resolved_yaml() const { return to_yaml(settings_); }

Model Experiment::model(std::size_t case_index) const {
  const std::scoped_lock lock(inputs_mutex_);
  return build_model(settings_, case_index, inputs_);
}

}  // namespace brpsim
