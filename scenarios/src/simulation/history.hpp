#pragma once

#include "engine/statistics/trace.hpp"
#include "scenarios/src/model/model.hpp"

namespace brpsim {

// The probabilities in a snapshot of all policies, which come in the order of decisions_of.
std::size_t snapshot_size(const Model& model);

// A run's readings and policy snapshots. The burn-in has its own trace, so that no block lies across its end.
struct History {
  Trace burn_in;
  Trace measured;

  History(const Model& model, std::size_t width);
  // That of one saved replication.
  History(const Model& model, const State& state);

  [[nodiscard]] std::int64_t rounds() const { return burn_in.rounds() + measured.rounds(); }
  void exchange(const StateExchange& state);
};

}  // namespace brpsim
