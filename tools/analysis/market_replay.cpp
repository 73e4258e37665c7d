#include "tools/analysis/market_replay.hpp"

#include "scenarios/src/log/saved_states.hpp"
#include "tools/analysis/deviation.hpp"

namespace brpsim {
namespace {

// A sample longer than the run goes on from its end, where recorded series start over.
Model lasting_at_least(Model model, std::int64_t rounds) {
  model.rounds = std::max(model.rounds, rounds);
  return model;
}

}  // namespace

FinalStates::FinalStates(const LogFile& log, const std::string& case_name) {
  for (std::uint32_t row = 0; row < std::min(most, replications_in(log, case_name)); ++row) {
    replications.push_back(row);
    states.push_back(read_final_state(log, case_name, row));
  }
}

MarketReplay::MarketReplay(Model model, const FinalStates& from, std::int64_t rounds)
    : model_(lasting_at_least(final_market(std::move(model)), rounds)),
      batch_(model_.seed | static_cast<std::uint64_t>(AuditSample::valuing), from.replications),
      first_round_(model_.rounds - rounds),
      simulation_(model_, batch_, from.states, first_round_) {}

void MarketReplay::play(const std::function<void(std::int64_t)>& after_round) {
  simulation_.observe(after_round);
  simulation_.run_until(model_.rounds);
}

}  // namespace brpsim
