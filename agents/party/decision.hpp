// A number that each member of a group chooses in every round, such as a BRP's position or a provider's mark-up. The
// audit, freezing, snapshots, warm starts and Python know parties only through their decisions.
#pragma once

#include "agents/learning/learner.hpp"
#include "agents/party/signals.hpp"
#include "agents/party/stand_in.hpp"

namespace brpsim {

struct DecisionSettings {
  std::string party;
  std::string choice = "position";
  std::string unit = "fraction of size";
  Stage stage = Stage::gate_closure;  // in which it is taken
  std::size_t count = 1;
  std::vector<double> options = {};
  Value learner = {};
  std::string state_scope = {};  // where its learner is kept in the zone's saved state
  bool by_hour = false;          // each local hour of the day has a learner of its own
  // The party follows a rule of its own, not `learner`, and obeys `freeze_from` itself. `options` give the range.
  bool has_own_rule = false;
  double represents = 1;  // each member stands for this many price takers
  // Learners' states to start from. Replications and members take them in turn.
  std::shared_ptr<const std::vector<State>> starting_policies = {};

  [[nodiscard]] bool learns() const { return has_own_rule || learner["type"].text != "fixed"; }
  // It leaves some expected money on purpose.
  [[nodiscard]] bool is_cautious() const {
    return learner.number_or("risk_aversion", 0) > 0 || learner.number_or("reluctance", 0) > 0;
  }
  [[nodiscard]] double freeze_from() const { return learner.number_or("freeze_from", Spec::largest); }
  // How many probabilities a snapshot of its policy has.
  [[nodiscard]] std::size_t policy_size() const;
};

class Decision {
 public:
  using MoneyOfCell = std::function<double(std::size_t cell)>;

  Decision(const Batch& batch, const DecisionSettings& settings);

  ByCell<const double> choose();
  void learn(const Feedback& feedback);
  // From now on these choices, which a rule of the party's own makes, stand in for the learner's.
  void follow(ByCell<const double> choices) { followed_ = choices; }
  // From now on the cell chooses this, whatever its rule says.
  void hold(std::size_t cell, double choice);
  // From now on the stand-in chooses for its cells. It must outlive the simulation's last round.
  void hand_over_to(StandIn& stand_in) { stand_in_ = &stand_in; }

  [[nodiscard]] const DecisionSettings& settings() const { return settings_; }
  [[nodiscard]] Cells cells() const { return cells_; }
  [[nodiscard]] ByCell<const double> choices() const { return choices_; }
  // The probability of each option, averaged over members and hours, as [option][lane].
  void policy(std::span<double> probabilities) const;
  void exchange(const StateExchange& state);

  std::function<Situation()> situation;  // what its members know, once its stage has come
  // The party sets these. They hold once a round is over.
  MoneyOfCell cost;       // what the round cost a member; a profit is negative
  MoneyOfCell objective;  // what it wants to keep low, if that is not `cost`
  MoneyOfCell imbalance_mw = [](std::size_t) { return 0.0; };

 private:
  void exchange_learners(const StateExchange& state);

  const DecisionSettings& settings_;
  Cells cells_;
  std::vector<std::unique_ptr<Learner>> learners_;
  std::size_t hour_ = 0;
  ByCell<const double> followed_;
  ByCell<const double> choices_;
  Array<double> held_;  // NaN where a cell is free; empty if all are
  Array<double> with_holds_;
  StandIn* stand_in_ = nullptr;
};

}  // namespace brpsim
