#include "scenarios/src/log/columns.hpp"

namespace brpsim {

std::vector<LogColumn> columns_of(const Model& model) {
  std::vector<LogColumn> columns;
  if (model.log_level == LogLevel::summary) return columns;

  const std::size_t round_rows = std::min<std::size_t>(logged_rows(model), 4096);
  const std::vector<Quantity> quantities = quantities_of(model);
  for (std::size_t q = 0; q < quantities.size(); ++q) {
    if (quantities[q].per_round) {
      columns.push_back({LogColumn::Source::reading, q, quantities[q].name, quantities[q].unit, 1, round_rows});
    }
  }
  if (model.log_level == LogLevel::rounds) return columns;

  constexpr std::size_t chunk_values = 1U << 15U;
  const std::size_t agents = model.agents();
  const std::size_t agent_rows = std::clamp<std::size_t>(chunk_values / agents, 1, round_rows);
  columns.push_back({LogColumn::Source::intentional_mw, 0, "intentional_mw", "MW", agents, agent_rows});
  columns.push_back({LogColumn::Source::imbalance_mw, 0, "imbalance_mw", "MW", agents, agent_rows});
  columns.push_back({LogColumn::Source::cost, 0, "cost", "money", agents, agent_rows});
  return columns;
}

}  // namespace brpsim
