#include "engine/state/state.hpp"

#include <sstream>
#include <stdexcept>

namespace brpsim {

StateExchange StateExchange::adopting(const State& state, std::size_t lane) {
  StateExchange exchange = restoring(state, lane);
  exchange.adopting_ = true;
  return exchange;
}

StateExchange StateExchange::within(const std::string& scope) const {
  StateExchange inner = *this;
  inner.prefix_ += scope + "/";
  return inner;
}

StateExchange StateExchange::where_saved() const {
  StateExchange lenient = *this;
  lenient.adopting_ = true;
  return lenient;
}

void StateExchange::table(const std::string& name, CellTable& columns, Cells layout) const {
  const std::size_t count = columns.columns();
  values(name, layout.members * count,
         [&](std::size_t i) -> float& { return *columns.at(layout.at(i / count, lane_), i % count); });
}

const std::vector<double>* StateExchange::find(const std::string& name, std::size_t count) const {
  const auto saved = from_->find(prefix_ + name);
  if (adopting_) return saved == from_->end() || saved->second.empty() ? nullptr : &saved->second;
  if (saved == from_->end() || saved->second.size() != count) {
    throw std::runtime_error("the saved state does not fit the scenario at '" + prefix_ + name + "'");
  }
  return &saved->second;
}

FlatState flatten(const State& state) {
  FlatState flat;
  for (const auto& [name, values] : state) {
    flat.layout += std::to_string(values.size()) + " " + name + "\n";
    flat.values.insert(flat.values.end(), values.begin(), values.end());
  }
  return flat;
}

State unflatten(const FlatState& flat) {
  State state;
  std::istringstream layout(flat.layout);
  std::size_t next = 0;
  std::size_t length = 0;
  for (std::string name; layout >> length && std::getline(layout.ignore(), name); next += length) {
    if (length > flat.values.size() - next) throw std::runtime_error("the saved state is shorter than its layout");
    state[name].assign(flat.values.data() + next, flat.values.data() + next + length);
  }
  return state;
}

}  // namespace brpsim
