#pragma once

#include <functional>
#include <memory>
#include <span>

#include "engine/parameters/spec.hpp"
#include "engine/state/state.hpp"

namespace brpsim {

// What BRPs know when they choose.
struct Situation {
  std::int64_t round = 0;
};

// What they learn from.
struct Feedback {
  std::int64_t round = 0;
  const float* cost_rate = nullptr;  // per cell, in money per MWh of portfolio
};

// One learning rule for a whole group of BRPs, in every lane of a batch.
class Learner {
 public:
  virtual ~Learner() = default;

  // The position of every cell, as a fraction of size. Valid until the next call.
  virtual const double* choose(const Situation& situation) = 0;
  virtual void learn(const Feedback& feedback) = 0;

  // The probability of each option in one lane, averaged over the group. Rules without options leave it empty.
  virtual void policy(std::size_t /*lane*/, std::span<double> /*probabilities*/) {}
  virtual void exchange(const StateExchange& state) = 0;
};

struct LearnerSetup {
  const Batch& batch;
  std::string name;  // of the group; it addresses the learner's random draws
  Cells cells;
  const Value& settings;
  std::vector<double> options;
};

struct LearnerType {
  enum class Options { unused, chosen_from };

  Spec declaration;  // a record named after the type, holding its parameters
  Options options;
  std::function<std::unique_ptr<Learner>(const LearnerSetup&)> make;
};

}  // namespace brpsim
