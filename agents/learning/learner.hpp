#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <stdexcept>

#include "agents/learning/observation.hpp"
#include "engine/parameters/spec.hpp"

namespace brpsim {

// How a BRP's cost rate would have changed with its position in the round just settled. Positions are fractions of
// size.
struct Margins {
  // Per cell. The first derivative counts the BRP's effect on prices, and leaves out the half spread.
  const float* cost = nullptr;
  const float* own_curvature = nullptr;  // the second derivative at the prices that came about
  // Per lane: how far a position of 1 moves the imbalance and intraday prices against it, and how many of the system
  // imbalance's usual spreads such a position is.
  LaneValues<float>::ByCell price_slope = {};
  LaneValues<float>::ByCell per_system_spread = {};
  float half_spread = 0;
  // Per lane: how many of the zone's BRPs learn and have room within their limits, and how many of those have a signal.
  LaneValues<float>::ByCell crowd = {};
  LaneValues<float>::ByCell signal_crowd = {};
};

// What other positions would have cost in the round just settled, with the same forecast errors. Not every party can
// answer every question, and a scenario that would ask one that it cannot is refused.
class Hindsight {
 public:
  virtual ~Hindsight() = default;
  // Fills a column per position. With `price_impact` the markets are cleared again for each; without, prices stand.
  virtual void cost_rates(std::span<const double> /*positions*/, bool /*price_impact*/, CellTable& /*rates*/) {
    unanswered();
  }
  // The same for one column, with a position for each cell.
  virtual void cost_rates_at(const double* /*positions*/, bool /*price_impact*/, CellTable& /*rates*/,
                             std::size_t /*column*/) {
    unanswered();
  }
  virtual Margins margins() { unanswered(); }

 private:
  [[noreturn]] static void unanswered() { throw std::logic_error("a rule asked its party what it cannot know"); }
};

// What BRPs learn from. A cost rate is money per MWh of portfolio, so no rule depends on a portfolio's size.
struct Feedback {
  std::int64_t round = 0;
  const float* cost_rate = nullptr;      // per cell
  const double* imbalance_mw = nullptr;  // per cell
  const Tariff& tariff;
  Hindsight& hindsight;
  // Since the run began, or since the design or the ladder was last replaced, which is announced to all.
  std::int64_t rounds_since_reform = std::numeric_limits<std::int64_t>::max();
};

// One learning rule for a whole group of BRPs, in every lane of a batch.
class Learner {
 public:
  virtual ~Learner() = default;

  // The position of every cell, as a fraction of size. Valid until the next call.
  virtual const double* choose(const Situation& situation) = 0;
  virtual void learn(const Feedback& feedback) = 0;

  // The probability of each option, averaged over the group, as [option][lane]. Only for rules that pick options.
  virtual void policy(std::span<double> /*probabilities*/) {}
  virtual void exchange(const StateExchange& state) = 0;
};

struct LearnerSetup {
  const Batch& batch;
  std::string name;  // of the group; it addresses the learner's random draws
  Cells cells;
  const Value& settings;
  std::vector<double> options;

  [[nodiscard]] float parameter(std::string_view key) const { return static_cast<float>(settings[key].number); }
};

struct LearnerType {
  enum class Options { unused, chosen_from, give_range, may_give_range };
  // How it acts on what it knows.
  enum class Observation {
    unknown,          // an outside rule, which may read anything
    none,             // unless its keys say otherwise
    closes_forecast,  // its choice comes on top of that
    through_copies,   // it also has a copy of itself learn each response
    whole,
  };

  Spec declaration;  // a record named after the type, holding its parameters
  Options options;
  std::function<std::unique_ptr<Learner>(const LearnerSetup&)> make;
  Observation observation = Observation::through_copies;
};

}  // namespace brpsim
