#pragma once

#include "engine/simd/views.hpp"
#include "markets/balancing/period.hpp"

namespace brpsim {

// A zone's imbalance in the round, as its parties add to it. Positive is long.
class SystemImbalance {
 public:
  SystemImbalance(std::size_t lanes, std::size_t steps) : mean_mw(lanes), lanes_(lanes), steps_(steps) {}

  // Until someone asks for the steps, the imbalance is taken to stand still within a round.
  void follow_steps() { swings_mw = {steps_, lanes_}; }

  [[nodiscard]] double in_step(std::size_t step, std::size_t lane) const {
    return mean_mw[lane] + (swings_mw.empty() ? 0 : swings_mw[step][lane]);
  }
  // After netting with other zones, and after their bids have helped or been helped.
  [[nodiscard]] double left_to_ladder(std::size_t step, std::size_t lane) const {
    const Interchange others = interchange.empty() ? Interchange() : interchange[lane * steps_ + step];
    return in_step(step, lane) + others.netted_mw + others.shared_mw;
  }

  // Moves the reactions into the mean and the swings.
  void absorb_reactions() {
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
      double mean = 0;
      for (std::size_t step = 0; step < steps_; ++step) mean += reactions_mw[step][lane];
      mean /= static_cast<double>(steps_);
      mean_mw[lane] += mean;
      for (std::size_t step = 0; step < steps_ && !swings_mw.empty(); ++step)
        swings_mw[step][lane] += reactions_mw[step][lane] - mean;
    }
    reactions_mw.set_to_zero();
  }

  std::vector<double> mean_mw;           // by lane
  LaneTable swings_mw;                   // by step, around that mean
  LaneTable reactions_mw;                // by step, of the parties that act in real time
  std::vector<Interchange> interchange;  // [lane][step]; empty for a zone on its own

 private:
  std::size_t lanes_;
  std::size_t steps_;
};

}  // namespace brpsim
