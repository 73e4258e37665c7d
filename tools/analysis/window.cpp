#include "tools/analysis/window.hpp"

#include <cmath>

#include <fmt/format.h>

#include "markets/balancing/ladder.hpp"

namespace brpsim {
namespace {

// Each replication's mean of every column, and of the two metrics that follow from the system imbalance.
std::map<std::string, std::vector<double>> exact_means(const RoundStream& stream, RoundWindow window,
                                                       std::size_t replications) {
  std::map<std::string, std::vector<double>> means;
  const double per_round = 1 / static_cast<double>(window.end - window.first);
  stream.read(stream.names(), window, [&](const RoundStream::Piece& piece) {
    const auto add = [&](const std::string& name, const std::vector<double>& values, double (*of)(double)) {
      double sum = 0;
      for (const double value : values) sum += of(value);
      means.try_emplace(name, replications).first->second.at(piece.replication_row) += sum * per_round;
    };
    for (std::size_t c = 0; c < piece.columns.size(); ++c) {
      add(stream.names()[c], piece.columns[c], [](double value) { return value; });
      if (stream.names()[c] != "system_imbalance_mw") continue;
      add("abs_system_imbalance_mw", piece.columns[c], [](double mw) { return std::abs(mw); });
      add("short_share", piece.columns[c], [](double mw) { return mw < -volume_tolerance_mw ? 1.0 : 0.0; });
    }
  });
  return means;
}

}  // namespace

std::optional<std::string> remeasure(const LogFile& log, const TraceTable& trace, RoundWindow window,
                                     CaseResult& result) {
  if (window.first >= window.end || window.end > result.rounds) {
    throw InputError({log.path().string()},
                     fmt::format("rounds {} up to {} are not a window of the {} that '{}' ran", window.first,
                                 window.end, result.rounds, result.name),
                     "choose a start below the end, and an end within the run");
  }
  std::size_t first = trace.edge_near(static_cast<double>(window.first));
  std::size_t last = trace.edge_near(static_cast<double>(window.end));
  if (first == last) {
    // The window is narrower than a block, so take the block that holds its middle.
    if (static_cast<double>(window.first + window.end) / 2 < trace.edges[first]) --first;
    last = first + 1;
  }
  std::map<std::string, std::vector<double>> exact;
  if (RoundStream::exists(log, result.name)) {
    if (const RoundStream stream(log, result.name); stream.every() == 1)
      exact = exact_means(stream, window, result.replications);
  }
  const auto measure = [&](Measure& found, const std::string& label) {
    const std::vector<double> means =
        exact.contains(label) ? exact[label] : trace.means_over(trace.quantity(label), first, last);
    for (std::size_t row = 0; row < found.values.size(); ++row) found.values[row] = means.at(row);
    found.estimate = estimate_mean(found.values);
  };
  for (Measure& metric : result.metrics) measure(metric, metric.name);
  for (GroupResult& group : result.groups) {
    for (Measure& found : group.measures) measure(found, group.name + "/" + found.name);
  }
  const RoundWindow blocks{std::llround(trace.edges[first]), std::llround(trace.edges[last])};
  result.measured = exact.empty() ? blocks : window;
  if (blocks.first == window.first && blocks.end == window.end) return std::nullopt;
  return fmt::format(
      "{} over rounds {} up to {}, the nearest window that the log holds{}",
      exact.empty() ? "all metrics are" : "metrics that are not logged per round, such as those by group, are",
      blocks.first, blocks.end, exact.empty() ? "; a log of every round gives any window" : "");
}

}  // namespace brpsim
