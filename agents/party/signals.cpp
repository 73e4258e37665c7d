#include "agents/party/signals.hpp"

#include "engine/core/invariant.hpp"

namespace brpsim {

Signals::Signal& Signals::named(const std::string& name) {
  return signals_.try_emplace(name, Signal{std::vector<double>(lanes_)}).first->second;
}

ByLane<double> Signals::publish(const std::string& name, Stage known_after) {
  Signal& signal = named(name);
  ensure(!signal.known_after, "the signal '" + name + "' has two publishers");
  signal.known_after = known_after;
  return signal.values;
}

ByLane<const double> Signals::read(const std::string& name, Stage looked_at) {
  Signal& signal = named(name);
  signal.first_read = std::min(signal.first_read.value_or(looked_at), looked_at);
  return signal.values;
}

ByLane<double> Signals::revise(const std::string& name, Stage revised_in) {
  read(name, revised_in);
  return named(name).values;
}

void Signals::check_readers() const {
  for (const auto& [name, signal] : signals_) {
    ensure(signal.known_after.has_value(), "nothing publishes the signal '" + name + "'");
    ensure(!signal.first_read || signal.first_read > signal.known_after,
           "the signal '" + name + "' is read before it is known");
  }
}

// A state from an earlier release may lack a signal, which its publisher then restores by itself.
void Signals::exchange(const StateExchange& state) {
  for (auto& [name, signal] : signals_) state.where_saved().value(name, signal.values[state.lane()]);
}

}  // namespace brpsim
