#pragma once

#include "engine/state/state.hpp"

namespace brpsim {

// What the operator tells the market about one step.
struct PublishedStep {
  double imbalance_mw = 0;
  // The prices that a whole period like this step would have, less the day-ahead price.
  double short_spread = 0;
  double long_spread = 0;
};

// The latest steps of every lane. Steps count from the start of the run.
class Publication {
 public:
  Publication(std::size_t lanes, std::size_t longest_delay_steps)
      : depth_(longest_delay_steps + 1), steps_(lanes * depth_) {}

  void record(std::size_t lane, std::size_t step, const PublishedStep& figures) {
    steps_[lane * depth_ + step % depth_] = figures;
  }
  // The latest that is known when `step` begins. With no delay, that is the step before.
  [[nodiscard]] const PublishedStep& known_in(std::size_t lane, std::size_t step, std::size_t delay_steps) const {
    return steps_[lane * depth_ + (step + depth_ - 1 - delay_steps) % depth_];
  }

  void exchange(const StateExchange& state) {
    const auto field = [&](const char* name, double PublishedStep::*member) {
      state.values(name, depth_, [&](std::size_t i) -> double& { return steps_[state.lane() * depth_ + i].*member; });
    };
    field("imbalance_mw", &PublishedStep::imbalance_mw);
    field("short_spread", &PublishedStep::short_spread);
    field("long_spread", &PublishedStep::long_spread);
  }

 private:
  std::size_t depth_;
  std::vector<PublishedStep> steps_;
};

}  // namespace brpsim
