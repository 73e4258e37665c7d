#include "scenarios/src/schema/extends.hpp"

#include <algorithm>
#include <set>

#include "engine/core/names.hpp"
#include "scenarios/src/schema/key_path.hpp"
#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {
namespace {

namespace fs = std::filesystem;

// The base's paths are relative to its own folder.
void rebase_paths(Value& value, const fs::path& folder, bool is_path) {
  const std::string key = lower_case(value.key);
  is_path = is_path || key == "file" || key.ends_with(".file") || (key == "log" && value.is_scalar());
  if (is_path && value.is_scalar()) value.text = (folder / value.text).string();
  for (Value& item : value.items) rebase_paths(item, folder, is_path && value.is_list());
}

bool is_other_kind(const Value& base, const Value& over) {
  return (over.has("type") && lower_case(over["type"].text) != lower_case(base.text_or("type", ""))) ||
         (over.has("file") && base.has("type"));
}

void lay_over(Value& base, const Value& over) {
  if (over.has("file") && !base.has("file")) {
    base.erase("up");
    base.erase("down");
  }
  std::set<std::string> seen;
  for (const Value& item : over.items) {
    Value* below = base.find(item.key);
    if (!seen.insert(lower_case(item.key)).second) {
      base.items.push_back(item);  // a repeated key, for the check to refuse
    } else if (item.kind == Value::Kind::null && below != nullptr) {
      base.erase(item.key);
    } else if (below != nullptr && below->is_record() && item.is_record() && !is_other_kind(*below, item)) {
      lay_over(*below, item);
    } else {
      base.set(item.key, item);
    }
  }
  base.where = over.where;
}

bool mentions(const Value& sweep, const std::string& key) {
  const auto sweeps_it = [&](const Value& part) {
    return part.has(key) || (part.has("ranges") && part["ranges"].has(key));
  };
  return std::ranges::any_of(sweep.items, sweeps_it);
}

Value extended(Value scenario, const fs::path& folder, int depth) {
  if (!scenario.has("extends")) return scenario;
  const Value name = scenario["extends"];
  if (!name.is_scalar()) throw InputError(name.where, "'extends' is not a file's name", "name one scenario file");
  if (depth > 16)
    throw InputError(name.where, "scenarios extend each other in a circle, or more than 16 deep",
                     "remove one 'extends'");
  const fs::path path = folder / name.text;
  Value base = extended(read_yaml(path, name.where), path.parent_path(), depth + 1);
  if (!base.is_record()) throw InputError(base.where, "this is not a scenario", "extend a file of keys and values");
  rebase_paths(base, fs::path(name.text).parent_path(), false);
  base.erase("name");
  scenario.erase("extends");
  lay_over(base, scenario);
  return base;
}

}  // namespace

Value with_base(Value scenario, const fs::path& folder) { return extended(std::move(scenario), folder, 0); }

Value read_scenario(const fs::path& path, const std::vector<std::string>& overrides) {
  Value scenario = with_base(read_yaml(path), path.parent_path());
  for (const std::string& assignment : overrides) {
    apply_override(scenario, assignment);
    const Value* sweep = scenario.find("sweep");
    if (sweep != nullptr && mentions(*sweep, assignment.substr(0, assignment.find('=')))) {
      throw InputError({"--set " + assignment}, "the sweep sets this key too, and would win",
                       "change the sweep, or remove it first with --set sweep=null");
    }
  }
  if (scenario.is_record() && !scenario.has("name")) scenario.set("name", Value::of(path.stem().string()));
  return scenario;
}

}  // namespace brpsim
