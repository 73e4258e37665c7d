#pragma once

#include <atomic>

#include "scenarios/src/model/model.hpp"
#include "tools/analysis/policy_profile.hpp"

namespace brpsim {

// The market as a run left it: the last design and ladder, and no outages.
Model final_market(Model model);
// The same with nobody learning.
Model frozen_model(Model model);

// Added to a seed. Scenarios' seeds stay below 2^53, so these samples are new to the learners and to each other. Each
// further pass over a sample adds `next_pass` once more.
enum class AuditSample : std::uint64_t {
  choosing = 1ULL << 60U,
  valuing = 1ULL << 61U,
  training = 1ULL << 62U,
  next_pass = 1ULL << 53U,
};

struct SearchRange {
  double lowest = 0;
  double highest = 0;
};

// How far a BRP can go. Where its rule adds to a line, or has no options, that is further than the constants tried.
SearchRange position_limits(const PlacedDecision& brps, SearchRange constants);

// One party in each lane of a batch, replayed from the lanes' final states.
struct Deviator {
  const Model& model;  // frozen
  std::vector<std::uint32_t> replications;
  const std::vector<State>& states;
  const PlacedDecision& decision;
  std::vector<std::size_t> members;  // one per replication
  SearchRange constants;
  SearchRange limits;       // of a BRP's position, where that depends on the observation
  std::int64_t rounds = 0;  // the model's last ones
  const std::atomic<bool>& stop;
  double reluctance = 0;  // with this, a BRP's gains count its expected imbalance as its learner does
};

struct Deviation {
  static constexpr std::size_t most_stretches = 16;

  double position = 0;
  double best_position = 0;  // of the constant ones
  double system_cost = 0;    // of all zones, while everyone keeps their policy
  // Per round, in consecutive stretches of the valuing sample.
  std::vector<double> costs;
  std::vector<double> gains;
  std::vector<double> constant_gains;
  // Only for BRPs.
  PolicyProfile policy;
  PolicyProfile best;
};

// Tries constant choices, and for a BRP also a policy that depends on the observation. It picks the best on one sample
// of random draws, and values it on another. A party that finds nothing better than its policy keeps it, and gains 0.
std::vector<Deviation> best_deviations(const Deviator& deviator);

// About how many times best_deviations simulates the sample, beside its training.
inline constexpr int replays_per_search = 26;

// What a briefly trained best response gains in a BRP's place, per round: a lower bound on the best deviation's gain.
// There is one for each replication, or with few of them one for each stretch of rounds.
std::vector<double> quick_gains(const Deviator& deviator);
inline constexpr int replays_per_quick_search = 6;

}  // namespace brpsim
