#include "scenarios/src/simulation/history.hpp"

#include "scenarios/src/model/quantities.hpp"

namespace brpsim {
namespace {

Trace empty_trace(const Model& model, std::size_t width) {
  const std::vector<Quantity> quantities = quantities_of(model);
  std::vector<std::size_t> peaks;
  for (std::size_t q = 0; q < quantities.size(); ++q) {
    if (is_peak(quantities[q].name)) peaks.push_back(q);
  }
  return {quantities.size(), snapshot_size(model), width, peaks};
}

}  // namespace

std::size_t snapshot_size(const Model& model) {
  std::size_t size = 0;
  for (const PlacedDecision& decision : decisions_of(model)) size += decision.settings->policy_size();
  return size;
}

History::History(const Model& model, std::size_t width) : burn_in(empty_trace(model, width)), measured(burn_in) {}

History::History(const Model& model, const State& state) : History(model, 1) {
  exchange(StateExchange::restoring(state, 0));
}

void History::exchange(const StateExchange& state) {
  burn_in.exchange(state.within("history/burn_in"));
  measured.exchange(state.within("history/measured"));
}

}  // namespace brpsim
