#include "scenarios/simulation/history.hpp"

#include <numeric>

#include "scenarios/simulation/readings.hpp"

namespace brpsim {
namespace {

Trace empty_trace(const Model& model, std::size_t width) {
  const std::vector<std::size_t> sizes = policy_sizes(model);
  return {quantities_of(model).size(), std::reduce(sizes.begin(), sizes.end()), width};
}

}  // namespace

History::History(const Model& model, std::size_t width) : burn_in(empty_trace(model, width)), measured(burn_in) {}

History::History(const Model& model, const State& state) : History(model, 1) {
  exchange(StateExchange::restoring(state, 0));
}

void History::exchange(const StateExchange& state) {
  burn_in.exchange(state.within("history/burn_in"));
  measured.exchange(state.within("history/measured"));
}

}  // namespace brpsim
