#include "engine/core/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>

namespace brpsim {
namespace {

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (std::size_t i = 0; i < lower.size(); ++i) {
    const auto byte = static_cast<unsigned char>(lower[i]);
    const bool accented_capital = i > 0 && lower[i - 1] == '\xC3' && byte >= 0x80 && byte <= 0x9E && byte != 0x97;
    if ((byte >= 'A' && byte <= 'Z') || accented_capital) lower[i] = static_cast<char>(byte + 0x20);
  }
  return lower;
}

std::string nearest_name(std::string_view name, const std::vector<std::string>& valid) {
  const std::string typed = lower_case(name.substr(0, 200));
  std::string nearest;
  std::size_t fewest = std::numeric_limits<std::size_t>::max();
  for (const std::string& candidate : valid) {
    const std::string lower = lower_case(candidate);
    // "size" means "size_mw", though "name" is as few edits away.
    const bool abbreviates = typed.size() >= 3 && lower.find(typed) != std::string::npos;
    const std::size_t edits = abbreviates && lower != typed ? 1 : edit_distance(typed, lower);
    if (edits < fewest) {
      fewest = edits;
      nearest = candidate;
    }
  }
  return nearest;
}

std::string suggest_name(std::string_view name, const std::vector<std::string>& valid) {
  if (valid.empty()) return "remove it";
  if (valid.size() == 1) return fmt::format("did you mean '{}'?", valid.front());
  return fmt::format("did you mean '{}'? Valid here: {}", nearest_name(name, valid), fmt::join(valid, ", "));
}

}  // namespace brpsim
