#include "tools/analysis/sensitivity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/parameters/check.hpp"

namespace brpsim {
namespace {

using Cases = std::vector<const CaseResult*>;

struct Level {
  std::string label;
  double value = NAN;
  Cases cases;
};

std::vector<Level> levels_of(const Cases& cases, std::size_t key) {
  constexpr std::size_t most_levels = 25;
  std::vector<Level> levels;
  std::map<std::string, std::size_t> places;
  for (const CaseResult* result : cases) {
    const std::string& text = result->point.at(key);
    const auto [place, is_new] = places.emplace(text, levels.size());
    if (is_new) levels.push_back({text, parse_setting_number(text).value_or(NAN), {}});
    levels[place->second].cases.push_back(result);
  }
  if (std::ranges::any_of(levels, [](const Level& level) { return std::isnan(level.value); })) return levels;
  std::ranges::sort(levels, {}, &Level::value);
  const bool each_its_own = levels.size() == cases.size() && cases.front()->point.size() > 1 && levels.size() >= 12;
  if (levels.size() <= most_levels && !each_its_own) return levels;

  const std::size_t count = std::clamp<std::size_t>(std::llround(std::sqrt(static_cast<double>(cases.size()))), 3, 12);
  std::vector<Level> bands;
  for (std::size_t b = 0; b < count; ++b) {
    const std::span<const Level> part(levels.data() + levels.size() * b / count,
                                      levels.data() + levels.size() * (b + 1) / count);
    Level& band =
        bands.emplace_back(Level{fmt::format("{:.4g} to {:.4g}", part.front().value, part.back().value), 0, {}});
    for (const Level& level : part) {
      band.value += level.value / static_cast<double>(part.size());
      band.cases.insert(band.cases.end(), level.cases.begin(), level.cases.end());
    }
  }
  return bands;
}

// Averaged within each replication, since the points share its draws.
Estimate mean_over(const Cases& cases, const std::string& metric) {
  std::vector<double> means(std::ranges::min(cases, {}, &CaseResult::replications)->replications);
  for (const CaseResult* result : cases) {
    const std::span<const double> values = result->metric(metric).values;
    for (std::size_t r = 0; r < means.size(); ++r) means[r] += values[r] / static_cast<double>(cases.size());
  }
  return estimate_mean(means);
}

// As zipped keys do, and those of a very small sample. Their effects cannot be told apart.
bool moves_with_another_key(const Cases& cases, std::size_t key) {
  for (std::size_t other = 0; other < cases.front()->point.size(); ++other) {
    std::map<std::string, std::string> partner;
    const auto fixes_it = [&](const CaseResult* result) {
      return partner.emplace(result->point[key], result->point[other]).first->second == result->point[other];
    };
    const auto varies = [&](const CaseResult* result) { return result->point[other] != cases.front()->point[other]; };
    if (other != key && std::ranges::all_of(cases, fixes_it) && std::ranges::any_of(cases, varies)) return true;
  }
  return false;
}

KeyEffect effect_of(const Cases& cases, const std::string& key_name, std::size_t key, const std::string& metric) {
  KeyEffect effect{key_name, 0, {}};
  const double overall = mean_over(cases, metric).mean;
  double total = 0;
  for (const CaseResult* result : cases) total += std::pow(result->metric(metric).estimate.mean - overall, 2);
  double between = 0;
  bool is_sample = false;
  for (const Level& level : levels_of(cases, key)) {
    effect.levels.push_back({level.label, level.value, mean_over(level.cases, metric)});
    between += static_cast<double>(level.cases.size()) * std::pow(effect.levels.back().estimate.mean - overall, 2);
    is_sample |=
        level.label.find(" to ") != std::string::npos && cases.front()->name.find("sample=") != std::string::npos;
  }
  // In a grid the other keys average out exactly. In a sample they do so only by and large.
  const auto levels = static_cast<double>(effect.levels.size());
  const double by_chance =
      is_sample ? (levels - 1) * (total - between) / (static_cast<double>(cases.size()) - levels) : 0;
  if (total > 1e-18 * std::max(1.0, overall * overall))
    effect.importance = std::clamp((between - by_chance) / total, 0.0, 1.0);
  if (!is_sample && moves_with_another_key(cases, key)) effect.importance = NAN;
  return effect;
}

}  // namespace

std::vector<Sensitivity> sensitivities(const Comparison& comparison, const std::string& metric) {
  std::vector<Sensitivity> all;
  if (comparison.sweep_keys.empty()) return all;
  std::map<std::string, Cases> by_series;
  for (const CaseResult& result : comparison.cases) {
    Cases& cases = by_series[result.series()];
    if (cases.empty()) all.push_back({result.series(), metric, result.metric(metric).unit, {}});
    cases.push_back(&result);
  }
  for (Sensitivity& found : all) {
    for (std::size_t key = 0; key < comparison.sweep_keys.size(); ++key)
      found.effects.push_back(effect_of(by_series[found.series], comparison.sweep_keys[key], key, metric));
  }
  return all;
}

}  // namespace brpsim
