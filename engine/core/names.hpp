// Comparing the names that users type with the names that exist.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace brpsim {

// Lower case for ASCII and the accented letters of Latin-1, in UTF-8, whatever the locale.
std::string lower_case(std::string_view text);

// The valid name with the fewest edits from `name`, ignoring letter case; empty if there are none.
std::string nearest_name(std::string_view name, const std::vector<std::string>& valid);

// The nearest of those that `name` may be a slip for, a shortening of, or an extension of.
std::optional<std::string> close_name(std::string_view name, std::vector<std::string> valid);

// "did you mean 'NEAREST'? " to go before other advice; empty if no name is close.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& valid);

// The fix for an unknown name: the nearest valid one if it is close, then all of them.
std::string suggest_name(std::string_view name, const std::vector<std::string>& valid);

// The `name` member of each item.
template <class Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

}  // namespace brpsim
