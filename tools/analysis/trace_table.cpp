#include "tools/analysis/trace_table.hpp"

#include <algorithm>
#include <cmath>

#include "scenarios/src/model/quantities.hpp"

namespace brpsim {

TraceTable::TraceTable(const LogFile& log, const std::string& case_name) {
  log.reading([&] {
    const hdf5::Group results = log.case_group(case_name);
    quantities = results.dataset("trace/quantity").read_texts();
    edges = results.dataset("trace/first_round").read();
    edges.push_back(static_cast<double>(results.integer_attribute("rounds")));
    const hdf5::Dataset values = results.dataset("trace/mean");
    replications = values.shape().at(0);
    const std::vector<double> stored = values.read();
    const std::size_t points = replications * blocks();
    if (stored.size() != points * quantities.size()) throw hdf5::Error("the trace has the wrong shape");
    const std::vector<std::string> picking_groups = results.group("policies").children();
    means.reserve(points * (quantities.size() + picking_groups.size()));
    for (std::size_t q = 0; q < quantities.size(); ++q) {
      for (std::size_t point = 0; point < points; ++point) means.push_back(stored[point * quantities.size() + q]);
    }
    for (const std::string& group : picking_groups) {
      const std::vector<double> options = results.dataset("policies/" + group + "/option").read();
      const std::vector<double> chances = results.dataset("policies/" + group + "/probability").read();
      quantities.push_back(group + "/policy_reach");
      option_ranges[group] = std::ranges::max(options) - std::ranges::min(options);
      for (std::size_t point = 0; point < points; ++point) {
        double& reach = means.emplace_back();
        for (std::size_t k = 0; k < options.size(); ++k)
          reach += chances.at(point * options.size() + k) * std::abs(options[k]);
      }
    }
  });
}

std::size_t TraceTable::edge_near(double round) const {
  return std::ranges::min_element(edges, {}, [&](double edge) { return std::abs(edge - round); }) - edges.begin();
}

std::size_t TraceTable::quantity(const std::string& label) const {
  const auto found = std::ranges::find(quantities, label);
  if (found == quantities.end()) throw hdf5::Error("the log's trace lacks " + label);
  return found - quantities.begin();
}

std::vector<double> TraceTable::means_over(std::size_t quantity, std::size_t first, std::size_t last) const {
  std::vector<double> result(replications);
  for (std::size_t r = 0; r < replications; ++r) {
    const double* values = &means[(quantity * replications + r) * blocks()];
    for (std::size_t b = first; b < last; ++b) result[r] += values[b] * (edges[b + 1] - edges[b]);
    result[r] /= edges[last] - edges[first];
    if (first < last && is_peak(quantities[quantity])) result[r] = *std::max_element(values + first, values + last);
  }
  return result;
}

}  // namespace brpsim
