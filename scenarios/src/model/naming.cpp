#include "scenarios/src/model/naming.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/core/names.hpp"

namespace brpsim {

void check_name(const Value& name, const std::string& what) {
  constexpr std::size_t longest = 200;
  const std::string& text = name.text;
  const auto is_control = [](unsigned char letter) { return letter < ' ' || letter == 0x7F; };
  const char* fault = text.find_first_not_of(' ') == std::string::npos ? "is empty"
                      : text == "." || text == ".."                    ? "is only dots"
                      : text.find('/') != std::string::npos            ? "holds a slash"
                      : std::ranges::any_of(text, is_control)          ? "holds a control character"
                      : text.size() > longest                          ? "is longer than 200 bytes"
                                                                       : nullptr;
  if (fault == nullptr) return;
  std::string usable = text.substr(0, 40);
  std::ranges::replace_if(
      usable, [&](char letter) { return letter == '/' || letter == '.' || letter == ' ' || is_control(letter); }, '_');
  throw InputError(
      name.where,
      fmt::format("the {} name '{}' {}, so it cannot name a group in the log", what, text.substr(0, 80), fault),
      fmt::format("choose another, such as '{}'", usable.empty() ? "first" : usable));
}

const std::string& add_name(const Value& entry, const std::string& what, std::map<std::string, Location>& seen) {
  const Value& name = entry.has("name") ? entry["name"] : entry["type"];
  check_name(name, what);
  const auto [first, is_new] = seen.emplace(lower_case(name.text), name.where);
  if (is_new) return name.text;
  throw InputError(
      name.where,
      fmt::format("the {} name '{}' is repeated; it is first used at {}", what, name.text, first->second.text()),
      fmt::format("give each {} a 'name' of its own, such as '{}_2'", what, name.text));
}

std::vector<std::string> checked_names(const std::vector<Value>& entries, const std::string& what) {
  std::vector<std::string> names;
  names.reserve(entries.size());
  std::map<std::string, Location> seen;
  for (const Value& entry : entries) names.push_back(add_name(entry, what, seen));
  return names;
}

std::size_t index_of_name(const Value& name, const std::vector<std::string>& names, const std::string& what) {
  const auto match = std::ranges::find(names, lower_case(name.text), lower_case);
  if (match == names.end()) {
    throw InputError(name.where, fmt::format("there is no {} '{}'", what, name.text), suggest_name(name.text, names));
  }
  return match - names.begin();
}

}  // namespace brpsim
