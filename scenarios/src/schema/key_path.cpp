#include "scenarios/src/schema/key_path.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "engine/core/names.hpp"
#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {
namespace {

// What follows `step` in `path`, if the path starts with that whole step. Names may hold dots themselves.
std::optional<std::string> after_step(const std::string& path, const std::string& step) {
  if (step.empty() || !lower_case(path).starts_with(lower_case(step))) return std::nullopt;
  if (path.size() == step.size()) return "";
  if (path[step.size()] != '.') return std::nullopt;
  return path.substr(step.size() + 1);
}

void assign(Value& node, const std::string& path, const Value& value);

void assign_in_list(Value& list, const std::string& path, const Value& value) {
  if (const auto rest = after_step(path, "*")) {
    for (Value& item : list.items) assign(item, *rest, value);
    return;
  }
  std::vector<std::string> steps;
  steps.reserve(2 * list.items.size());
  for (const Value& item : list.items) steps.push_back(item.text_or("name", item.text_or("type", "")));
  for (std::size_t i = 0; i < list.items.size(); ++i) steps.push_back(std::to_string(i));
  auto longest = steps.end();
  for (auto step = steps.begin(); step != steps.end(); ++step) {
    if (after_step(path, *step) && (longest == steps.end() || step->size() > longest->size())) longest = step;
  }
  if (longest == steps.end()) {
    const std::string wanted = path.substr(0, path.find('.'));
    std::erase(steps, "");
    throw InputError(value.where, fmt::format("'{}' has no entry '{}'", list.key, wanted), suggest_name(wanted, steps));
  }
  const auto item = list.items.begin() + (longest - steps.begin()) % std::ssize(list.items);
  const std::string rest = after_step(path, *longest).value_or("");
  if (rest.empty() && value.kind == Value::Kind::null) {
    list.items.erase(item);
  } else {
    assign(*item, rest, value);
  }
}

void assign(Value& node, const std::string& path, const Value& value) {
  if (path.empty()) {
    const std::string key = node.key;
    node = value;
    node.key = key;
    return;
  }
  if (node.is_list()) return assign_in_list(node, path, value);
  if (!node.is_record()) {
    node.kind = Value::Kind::record;
    node.text.clear();
    node.where = value.where;
  }
  const std::string key = path.substr(0, path.find('.'));
  if (key.empty()) throw InputError(value.where, "the key has an empty step", "join the steps with single dots");
  const std::string rest = after_step(path, key).value_or("");
  if (!node.has(key)) node.set(key, {});
  if (rest.empty() && value.kind == Value::Kind::null) return node.erase(key);
  assign(*node.find(key), rest, value);
}

void relocate(Value& value, const Location& where) {
  value.where = where;
  for (Value& item : value.items) relocate(item, where);
}

}  // namespace

void set_at_path(Value& root, const std::string& path, const Value& value) {
  std::string dotted = path;
  std::ranges::replace(dotted, '[', '.');
  std::erase(dotted, ']');
  assign(root, dotted, value);
}

void apply_override(Value& root, const std::string& assignment) {
  const Location where{"--set " + assignment};
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos || equals == 0 || equals + 1 == assignment.size()) {
    throw InputError(where, "this is not KEY=VALUE", "write, for example, --set rounds=5000; KEY=null removes a key");
  }
  Value value = parse_yaml(assignment.substr(equals + 1), where.file);
  relocate(value, where);
  set_at_path(root, assignment.substr(0, equals), value);
}

}  // namespace brpsim
