// What markets and the operator make known, by name. A signal says from which stage of a round it is known, and a
// reader at which stage it looks, so nobody can act on a figure from the future.
#pragma once

#include <map>
#include <optional>

#include "engine/simd/views.hpp"
#include "engine/state/state.hpp"

namespace brpsim {

// The stages of a round, in order. scenarios/src/simulation/round.cpp says what happens in each.
enum class Stage {
  bidding,
  forward,
  reserves,
  day_ahead,
  redispatch,
  quotes,
  gate_closure,
  intraday,
  delivery,
  real_time,
  settlement,
};

class Signals {
 public:
  explicit Signals(std::size_t lanes) : lanes_(lanes) {}

  // For the one publisher, which sets it in this stage of every round.
  ByLane<double> publish(const std::string& name, Stage known_after);
  // For a market that moves a published figure in a later stage. Earlier readers see it as it was published.
  ByLane<double> revise(const std::string& name, Stage revised_in);
  // This round's value, for a reader that looks in that stage.
  ByLane<const double> read(const std::string& name, Stage looked_at);
  // The last value set, which before its stage is that of the round before.
  ByLane<const double> latest(const std::string& name) { return named(name).values; }

  // Throws std::logic_error for a signal that nobody publishes, or that is read before it is known.
  void check_readers() const;
  void exchange(const StateExchange& state);

 private:
  struct Signal {
    std::vector<double> values;
    std::optional<Stage> known_after = {};
    std::optional<Stage> first_read = {};
  };

  Signal& named(const std::string& name);

  std::size_t lanes_;
  std::map<std::string, Signal> signals_;
};

}  // namespace brpsim
