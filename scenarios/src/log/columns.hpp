#pragma once

#include "scenarios/src/model/quantities.hpp"

namespace brpsim {

inline constexpr std::int64_t log_format_version = 1;
// Counts the additions to a format that its readers need not know of. Logs and journals of release 0.1.0 have none.
inline constexpr std::int64_t log_revision = 1;

// A dataset that grows with the rounds, and so is streamed. A chunk holds one replication, so that it does not
// depend on the batch.
struct LogColumn {
  enum class Source { reading, intentional_mw, imbalance_mw, cost, forecast_mw, signal_mw };

  Source source = Source::reading;
  std::size_t reading = 0;
  std::size_t zone = 0;
  std::string table = "rounds";
  std::string name;
  std::string unit;
  std::size_t row_size = 1;
  std::size_t chunk_rows = 1;

  [[nodiscard]] bool per_agent() const { return source != Source::reading; }
};

std::vector<LogColumn> columns_of(const Model& model);

// How many of the first `rounds` are logged.
inline std::size_t logged_rows(const Model& model, std::int64_t rounds) {
  return (rounds + model.log_every - 1) / model.log_every;
}
inline std::size_t logged_rows(const Model& model) { return logged_rows(model, model.rounds); }

}  // namespace brpsim
