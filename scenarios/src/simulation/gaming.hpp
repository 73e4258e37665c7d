#pragma once

#include "scenarios/src/simulation/readings.hpp"
#include "scenarios/src/simulation/series_source.hpp"

namespace brpsim {

// Empty if the model has no strategies. Gaming::settle fills them in this order.
std::vector<Quantity> gaming_quantities(const Model& model);

// A zone's strategies, with the foreign market and the operator's publications that they act on.
class Gaming {
 public:
  Gaming(const Model& model, const Batch& batch, ImbalanceMarket& market);
  Gaming(const Gaming&) = delete;
  Gaming& operator=(const Gaming&) = delete;

  // `unfloored_price` is the day-ahead price as it would be if it could go below 0.
  void close_gate(const Situation& situation, const RoundFacts& facts, const double* unfloored_price);
  // `others_mw` is everyone else's imbalance in the step.
  void deliver(std::size_t step, const double* others_mw);
  // The ladder without what its providers will not deliver, which is what other zones can count on.
  [[nodiscard]] const Ladder& deliverable_ladder(std::size_t lane) const {
    return deliverable_[lane] ? *deliverable_[lane] : arena_.market.ladder_of(lane);
  }
  // Replaces added_mw by what providers fail to deliver. `system_mw` is what the ladder is asked for, as [step][lane].
  void answer_activation(const double* system_mw);
  // What the strategies add to the system's imbalance, as [step][lane].
  [[nodiscard]] const double* added_mw() const { return added_mw_.data(); }
  // After the market's own readings, which it adds to.
  void settle(Readings& readings);
  void learn();

  void exchange(const StateExchange& state);

 private:
  void open_foreign_market(std::int64_t round, const double* unfloored_price);
  void list_undelivered(std::size_t lane);

  const Model& model_;
  std::size_t width_;
  std::size_t first_row_;
  Arena arena_;
  std::vector<SeriesSource> foreign_;  // price, volume, import capacity and export capacity
  std::vector<std::unique_ptr<Strategy>> strategies_;
  std::vector<double> added_mw_;
  std::vector<Bids> undelivered_;  // by lane
  std::vector<std::optional<Ladder>> deliverable_;
};

}  // namespace brpsim
