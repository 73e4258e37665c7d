#include "engine/core/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>

namespace brpsim {
namespace {

// A swap of two neighbours is one edit, being the commonest slip.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      row[j] = std::min({above[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1), above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
        row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

enum class WordPart { start, whole };

bool has_part(std::string_view name, std::string_view part, WordPart wanted) {
  const auto divides = [&](std::size_t at) {
    return at >= name.size() || std::string_view(" _-./:@=([").find(name[at]) != std::string_view::npos;
  };
  if (part.size() < 3) return false;
  for (std::size_t at = name.find(part); at != std::string_view::npos; at = name.find(part, at + 1)) {
    if ((at == 0 || divides(at - 1)) && (wanted == WordPart::start || divides(at + part.size()))) return true;
  }
  return false;
}

// "size" means "size_mw", though "name" is as few edits away.
std::size_t edits_between(std::string_view typed, std::string_view candidate) {
  return typed != candidate && has_part(candidate, typed, WordPart::start) ? 1 : edit_distance(typed, candidate);
}

bool is_close(std::string_view typed, std::string_view candidate) {
  const std::size_t edits = edits_between(typed, candidate);
  const std::size_t letters = std::max(typed.size(), candidate.size());
  return 3 * edits <= letters || (edits == 1 && letters == 2) || has_part(typed, candidate, WordPart::whole);
}

std::string as_typed(std::string_view name) { return lower_case(name.substr(0, 200)); }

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
  const std::string typed = as_typed(name);
  std::string nearest;
  std::size_t fewest = std::numeric_limits<std::size_t>::max();
  for (const std::string& candidate : valid) {
    const std::size_t edits = edits_between(typed, lower_case(candidate));
    if (edits < fewest) {
      fewest = edits;
      nearest = candidate;
    }
  }
  return nearest;
}

std::optional<std::string> close_name(std::string_view name, std::vector<std::string> valid) {
  const std::string typed = as_typed(name);
  std::erase_if(valid, [&](const std::string& candidate) { return !is_close(typed, lower_case(candidate)); });
  return valid.empty() ? std::nullopt : std::optional(nearest_name(name, valid));
}

std::string did_you_mean(std::string_view name, const std::vector<std::string>& valid) {
  const std::optional<std::string> close = close_name(name, valid);
  return close ? fmt::format("did you mean '{}'? ", *close) : "";
}

std::string suggest_name(std::string_view name, const std::vector<std::string>& valid) {
  if (valid.empty()) return "remove it";
  const std::string guess = did_you_mean(name, valid);
  if (guess.empty()) return fmt::format("use a name that is valid here: {}", fmt::join(valid, ", "));
  if (valid.size() == 1) return fmt::format("did you mean '{}'?", valid.front());
  return fmt::format("{}Valid here: {}", guess, fmt::join(valid, ", "));
}

}  // namespace brpsim
