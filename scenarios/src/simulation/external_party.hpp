#pragma once

#include "engine/random/swings.hpp"
#include "scenarios/src/simulation/series_source.hpp"

namespace brpsim {

// The rest of the system: its mean imbalance in each round, and how that moves from step to step.
class ExternalParty {
 public:
  ExternalParty(const Batch& batch, const Model& model)
      : model_(model),
        mean_(batch, "external", model.external_imbalance),
        drawn_(batch, "external swings", 1, model.external_swings, model.steps) {}

  void advance(std::int64_t round) {
    mean_.advance(round, model_.clock);
    if (drawn_.any()) drawn_.advance(round);
    if (const auto& steps = model_.recorded_steps) {
      recorded_ = &steps->values[round * static_cast<std::int64_t>(model_.steps) % std::ssize(steps->values)];
    }
  }

  [[nodiscard]] bool swings() const { return drawn_.any() || model_.recorded_steps; }
  [[nodiscard]] double mean_mw(std::size_t lane) const { return mean_[lane]; }
  [[nodiscard]] double swing_mw(std::size_t step, std::size_t lane) const {
    return (drawn_.any() ? drawn_.at(step)[lane] : 0) + (recorded_ != nullptr ? recorded_[step] : 0);
  }

  void exchange(const StateExchange& state) {
    mean_.exchange(state);
    drawn_.exchange(state.within("swings"));
  }

 private:
  const Model& model_;
  SeriesSource mean_;
  Swings drawn_;
  const double* recorded_ = nullptr;
};

}  // namespace brpsim
