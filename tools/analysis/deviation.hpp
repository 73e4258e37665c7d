#pragma once

#include <atomic>

#include "scenarios/src/model/model.hpp"

namespace brpsim {

// The market as a run left it: the last design and ladder, nobody learning, and no outages.
Model frozen_model(Model model);

// Added to a seed. Scenarios' seeds stay below 2^53, so these samples are new to the learners and to each other.
enum class AuditSample : std::uint64_t { choosing = 1ULL << 60U, valuing = 1ULL << 61U };

// One party in each lane of a batch, replayed from the lanes' final states.
struct Deviator {
  const Model& model;  // frozen
  std::vector<std::uint32_t> replications;
  const std::vector<State>& states;
  const PlacedDecision& decision;
  std::vector<std::size_t> members;  // one per replication
  std::int64_t rounds = 0;           // the model's last ones
  const std::atomic<bool>& stop;
};

struct Deviation {
  static constexpr std::size_t most_stretches = 16;

  double position = 0;
  double best_position = 0;
  // Per round, in consecutive stretches of the second sample.
  std::vector<double> costs;
  std::vector<double> gains;
};

// Searches on one sample of random draws, and values what it found on another. A party that finds nothing better than
// its policy keeps it, and gains 0.
std::vector<Deviation> best_deviations(const Deviator& deviator, double lowest, double highest);

// How many times best_deviations simulates the sample.
inline constexpr int replays_per_search = 26;

}  // namespace brpsim
