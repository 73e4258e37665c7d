#include "scenarios/src/log/columns.hpp"

namespace brpsim {

std::vector<LogColumn> columns_of(const Model& model) {
  std::vector<LogColumn> columns;
  if (model.log_level == LogLevel::summary) return columns;

  const std::size_t round_rows = std::min<std::size_t>(logged_rows(model), 4096);
  const std::vector<Quantity> quantities = quantities_of(model);
  for (std::size_t q = 0; q < quantities.size(); ++q) {
    if (quantities[q].per_round) {
      columns.push_back(
          {.reading = q, .name = quantities[q].name, .unit = quantities[q].unit, .chunk_rows = round_rows});
    }
  }
  if (model.log_level == LogLevel::rounds) return columns;

  constexpr std::size_t chunk_values = 1U << 15U;
  for (std::size_t z = 0; z < model.zones.size(); ++z) {
    const std::size_t agents = model.zones[z].agents();
    const auto add = [&](LogColumn::Source source, const char* name, const char* unit) {
      columns.push_back({.source = source,
                         .zone = z,
                         .table = "agents" + model.zones[z].suffix(),
                         .name = name,
                         .unit = unit,
                         .row_size = agents,
                         .chunk_rows = std::clamp<std::size_t>(chunk_values / agents, 1, round_rows)});
    };
    add(LogColumn::Source::intentional_mw, "intentional_mw", "MW");
    add(LogColumn::Source::imbalance_mw, "imbalance_mw", "MW");
    add(LogColumn::Source::cost, "cost", "money");
    if (std::ranges::none_of(model.zones[z].groups, [](const GroupSettings& g) { return g.information.has_value(); }))
      continue;
    add(LogColumn::Source::forecast_mw, "forecast_mw", "MW");
    add(LogColumn::Source::signal_mw, "signal_mw", "MW");
  }
  return columns;
}

}  // namespace brpsim
