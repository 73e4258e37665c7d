#include "scenarios/src/experiment/stored_scenario.hpp"

#include <cstdlib>
#include <system_error>

#include "engine/core/names.hpp"
#include "engine/store/file.hpp"
#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {

namespace fs = std::filesystem;

std::map<std::string, std::string> checksums_by_name(const Inputs& inputs) {
  std::map<std::string, std::string> checksums;
  for (const InputFile& file : inputs.files()) {
    std::string& all = checksums[file.name];
    all += (all.empty() ? "" : "\n") + file.checksum;
  }
  return checksums;
}

void store_scenario(const Experiment& experiment, const hdf5::Group& root) {
  root.set_attribute("scenario", experiment.resolved_yaml());
  root.set_attribute("scenario_folder", fs::absolute(experiment.inputs().folder() / ".").lexically_normal().string());
  const hdf5::Group copies = root.create_group("inputs");
  std::size_t number = 0;
  for (const InputFile& file : experiment.inputs().files()) {
    if (file.is_log) continue;
    const hdf5::Group copy = copies.create_group(std::to_string(number++));
    copy.set_attribute("name", file.name);
    copy.set_attribute("file", file.path.filename().string());
    copy.create_bytes("content", *file.bytes);
  }
  for (const auto& [name, checksum] : checksums_by_name(experiment.inputs()))
    root.set_attribute("checksum:" + name, checksum);
}

namespace {

// Only real-time strategies saw a publication delay. Designs stand at several depths.
void keep_rounds_undelayed(Value& keys) {
  if (keys.is_record() && keys.has("type") && keys.has("publication_delay"))
    keys.set("delays_rounds", Value::of("false"));
  for (Value& item : keys.items) keep_rounds_undelayed(item);
}

}  // namespace

void keep_first_meaning(Value& scenario) {
  keep_rounds_undelayed(scenario);
  if (const Value* sweep = scenario.find("sweep");
      sweep != nullptr && to_yaml(*sweep).find("publication_delay") != std::string::npos) {
    for (Value& design : scenario.find("designs")->items) design.set("delays_rounds", Value::of("false"));
  }
  if (!scenario.has("zones")) return;
  // `learners` reached the first zone only.
  Value learning = Value::list();
  for (const Value& group : scenario.items_of("brps")) {
    if (!group.has("learner") || lower_case(group["learner"].text_or("type", "")) != "fixed")
      learning.items.push_back(Value::of(group.text_or("name", "")));
  }
  for (std::size_t i = 0; i < scenario.items_of("learners").size(); ++i) {
    if (Value& learner = scenario.find("learners")->items[i]; !learner.has("groups")) learner.set("groups", learning);
  }
  // A new design ended the cooperation of the last.
  for (std::size_t i = 0; i < scenario.items_of("interventions").size(); ++i) {
    Value* design = scenario.find("interventions")->items[i].find("design");
    if (design != nullptr && design->is_record() && !design->has("cooperation"))
      design->set("cooperation", Value::of("apart"));
  }
}

StoredScenario::StoredScenario(const LogFile& log) {
  log.reading([&] {
    scenario = parse_yaml(log.root().text_attribute("scenario"), log.path().string() + " (its scenario)");
    if (log.is_of_first_release()) keep_first_meaning(scenario);
    places.folder = log.root().text_attribute("scenario_folder");
    const hdf5::Group copies = log.root().group("inputs");
    for (const std::string& number : copies.children()) {
      if (unpacked_.empty()) {
        std::string pattern = (fs::temp_directory_path() / "brpsim-XXXXXX").string();
        if (mkdtemp(pattern.data()) == nullptr) throw std::system_error(errno, std::generic_category(), pattern);
        unpacked_ = pattern;
      }
      const hdf5::Group copy = copies.group(number);
      const fs::path folder = unpacked_ / std::to_string(places.copies.size());
      fs::create_directory(folder);
      const fs::path path = folder / fs::path(copy.text_attribute("file")).filename();
      File(path, File::Mode::create).write(copy.dataset("content").read_bytes());
      places.copies.emplace(copy.text_attribute("name"), path);
    }
  });
}

Experiment StoredScenario::finished_experiment() const {
  try {
    return {scenario, places, Experiment::Policies::skip};
  } catch (const InputError& problem) {
    const std::string_view message = problem.what();
    const std::size_t cause = message.find("unknown type");
    if (cause == std::string_view::npos) throw;
    throw InputError({scenario.where.file}, std::string(message.substr(cause, message.find('\n', cause) - cause)),
                     "use the program that wrote this log, which has types of its own");
  }
}

StoredScenario::~StoredScenario() {
  std::error_code ignored;
  if (!unpacked_.empty()) fs::remove_all(unpacked_, ignored);
}

}  // namespace brpsim
