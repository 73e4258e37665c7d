#include "scenarios/src/log/case_layout.hpp"

#include <algorithm>
#include <cmath>

#include "scenarios/src/log/columns.hpp"

namespace brpsim {

CaseLayout layout_of(const Model& model) {
  CaseLayout layout;
  for (const Quantity& quantity : quantities_of(model)) layout.metrics.push_back(quantity.label());
  for (const LogColumn& column : columns_of(model)) layout.columns.push_back(column.table + "/" + column.name);
  return layout;
}

void rearrange_history(State& state, const std::vector<std::string>& stored, const std::vector<std::string>& wanted,
                       std::size_t snapshot_size) {
  for (const std::string trace : {"history/burn_in/", "history/measured/"}) {
    std::vector<double>& values = state.at(trace + "blocks");
    if (values.empty()) continue;
    const double blocks = std::ceil(state.at(trace + "rounds").at(0) / state.at(trace + "block_length").at(0));
    const auto block_size = std::ssize(values) / static_cast<std::ptrdiff_t>(blocks);
    if (block_size < std::ssize(stored)) throw std::runtime_error("a saved history is shorter than its metrics");
    std::vector<double> moved;
    for (auto block = values.begin(); values.end() - block >= block_size; block += block_size) {
      for (const std::string& metric : wanted) {
        const auto place = std::ranges::find(stored, metric);
        moved.push_back(place == stored.end() ? std::nan("") : block[place - stored.begin()]);
      }
      moved.insert(moved.end(), block + std::ssize(stored), block + block_size);  // the policies
      moved.resize(moved.size() + snapshot_size - (block_size - stored.size()), std::nan(""));
    }
    values = std::move(moved);
  }
}

}  // namespace brpsim
