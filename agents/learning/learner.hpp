#pragma once

#include <functional>
#include <memory>
#include <span>

#include "engine/parameters/spec.hpp"
#include "engine/state/state.hpp"
#include "engine/time/clock.hpp"
#include "markets/settlement/imbalance_market.hpp"

namespace brpsim {

// What BRPs know when they choose. The arrays are per lane.
struct Situation {
  std::int64_t round = 0;
  const RoundClock& clock;
  const double* day_ahead_price = nullptr;
  const double* published_imbalance_mw = nullptr;
  const double* published_spread = nullptr;  // the mean of the two imbalance prices, less the day-ahead price
};

// What other positions would have cost in the round just settled, with the same forecast errors.
class Hindsight {
 public:
  virtual ~Hindsight() = default;
  // Fills a column per position. With `price_impact` the ladder is cleared again for each; without, prices stand.
  virtual void cost_rates(std::span<const double> positions, bool price_impact, CellTable& rates) = 0;
};

// What BRPs learn from. A cost rate is money per MWh of portfolio, so no rule depends on a portfolio's size.
struct Feedback {
  std::int64_t round = 0;
  const float* cost_rate = nullptr;      // per cell
  const double* imbalance_mw = nullptr;  // per cell
  const Tariff& tariff;
  Hindsight& hindsight;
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
  enum class Options { unused, chosen_from, give_range };

  Spec declaration;  // a record named after the type, holding its parameters
  Options options;
  std::function<std::unique_ptr<Learner>(const LearnerSetup&)> make;
};

}  // namespace brpsim
