// Lets a finished case run on for a while, on new draws, to see what its log does not hold.
#pragma once

#include "scenarios/src/log/log_file.hpp"
#include "scenarios/src/simulation/simulation.hpp"

namespace brpsim {

// The final states of a case's first replications.
struct FinalStates {
  static constexpr std::size_t most = 8;

  std::vector<std::uint32_t> replications;
  std::vector<State> states;

  FinalStates(const LogFile& log, const std::string& case_name);
};

// The parties go on learning, under the last design and ladder.
class MarketReplay {
 public:
  MarketReplay(Model model, const FinalStates& from, std::int64_t rounds);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] std::size_t lanes() const { return batch_.used; }
  [[nodiscard]] Simulation& simulation() { return simulation_; }
  // Calls `after_round` once each round is over.
  void play(const std::function<void(std::int64_t round)>& after_round);

 private:
  Model model_;
  Batch batch_;
  std::int64_t first_round_;
  Simulation simulation_;
};

}  // namespace brpsim
