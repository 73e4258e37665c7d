#include "tools/analysis/sensitivity_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "tools/output/json.hpp"
#include "tools/output/numbers.hpp"

namespace brpsim {
namespace {

void add_curves(Document& document, const std::vector<Sensitivity>& all, std::size_t key) {
  std::vector<Estimate> estimates;
  TextTable table{{all.front().effects[key].key}};
  for (const Sensitivity& series : all) {
    table.header.push_back(series.series);
    for (const SweepLevel& level : series.effects[key].levels) estimates.push_back(level.estimate);
  }
  const NumberFormat format(estimates);
  for (std::size_t s = 0; s < all.size(); ++s) {
    for (const SweepLevel& level : all[s].effects[key].levels) {
      auto row = std::ranges::find(table.rows, level.label, [](const auto& cells) { return cells.front(); });
      if (row == table.rows.end()) row = table.rows.emplace(row, table.header.size());
      row->front() = level.label;
      (*row)[s + 1] = format.plus_minus(level.estimate);
    }
  }
  document.heading(fmt::format("{} ({}) along {}{}", all.front().metric, all.front().unit, table.header.front(),
                               all.front().effects.size() > 1 ? ", averaged over the other keys" : ""));
  document.table(table);
}

void add_importance(Document& document, const std::vector<Sensitivity>& all) {
  std::vector<std::size_t> order(all.front().effects.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t key) {
    return std::accumulate(all.begin(), all.end(), 0.0, [&](double sum, const Sensitivity& series) {
      return sum + std::fmax(series.effects[key].importance, 0);
    });
  });
  TextTable table{{"key"}};
  for (const Sensitivity& series : all) table.header.push_back(series.series);
  for (const std::size_t key : order) {
    table.rows.push_back({all.front().effects[key].key});
    for (const Sensitivity& series : all)
      table.rows.back().push_back(std::isnan(series.effects[key].importance)
                                      ? "cannot tell"
                                      : fmt::format("{:.0f}%", 100 * series.effects[key].importance));
  }
  document.heading("What matters most for " + all.front().metric +
                   ": the share of its variation that each key explains alone");
  document.table(table);
}

}  // namespace

void add_sweep(Document& document, const Comparison& comparison) {
  for (const std::string& metric : comparison.focus) {
    const std::vector<Sensitivity> all = sensitivities(comparison, metric);
    for (std::size_t key = 0; key < comparison.sweep_keys.size(); ++key) add_curves(document, all, key);
    if (comparison.sweep_keys.size() > 1) add_importance(document, all);
  }
}

Value sweep_json(const Comparison& comparison) {
  const auto level_json = [](const SweepLevel& level) {
    Value json = Field("", level.estimate).value;
    add_field(json, {"label", level.label});
    add_field(json, {"value", level.value});
    return json;
  };
  Value effects = Value::list();
  for (const std::string& metric : comparison.focus) {
    for (const Sensitivity& series : sensitivities(comparison, metric)) {
      for (const KeyEffect& effect : series.effects) {
        effects.items.push_back(json_object({{"design", series.series},
                                             {"metric", metric},
                                             {"key", effect.key},
                                             {"importance", effect.importance},
                                             {"levels", json_list(effect.levels, level_json)}}));
      }
    }
  }
  return json_object({{"keys", comparison.sweep_keys}, {"effects", effects}});
}

}  // namespace brpsim
