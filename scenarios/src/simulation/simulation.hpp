#pragma once

#include "engine/calendar/calendar.hpp"
#include "scenarios/src/simulation/borders.hpp"
#include "scenarios/src/simulation/history.hpp"

namespace brpsim {

// A batch of replications of one model, wired to a calendar. The model must outlive it.
class Simulation {
 public:
  using Observer = std::function<void(std::int64_t round)>;

  // Starts at round 0, or where `saved` stopped: one state per used lane, all from the same round. With
  // `replay_from`, the saved market is put back to that round instead, with an empty history, and the model may have
  // parties that the saved one lacked.
  Simulation(const Model& model, const Batch& batch, const std::vector<State>& saved = {},
             std::optional<std::int64_t> replay_from = {});
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;

  // Called at the end of every round from now on.
  void observe(Observer observer) { observer_ = std::move(observer); }
  void run_until(std::int64_t round) { calendar_.run_until(2 * round); }
  // A state cannot be saved from there.
  void run_to_gate_closure(std::int64_t round) { calendar_.run_until(2 * round + 1); }

  [[nodiscard]] std::int64_t rounds_done() const { return history_.rounds(); }
  // The last round's values, in the order of quantities_of.
  [[nodiscard]] const LaneTable& readings() const { return readings_; }
  [[nodiscard]] const History& history() const { return history_; }
  [[nodiscard]] Zone& zone(std::size_t index = 0) { return operators_[index].zone; }
  [[nodiscard]] const std::vector<BrpGroup*>& brps(std::size_t zone = 0) const { return operators_[zone].brps; }
  [[nodiscard]] Decision& decision(const PlacedDecision& placed) {
    return zone(placed.zone).decision(placed.settings->party);
  }
  [[nodiscard]] State save(std::size_t lane);

 private:
  void add_zones(const Batch& batch);
  void schedule_interventions();
  void exchange(const StateExchange& state);
  void record(std::int64_t round);

  const Model& model_;
  Calendar calendar_;  // each round has two ticks: up to gate closure, and from there
  LaneTable readings_;
  std::deque<SystemOperator> operators_;
  std::unique_ptr<Borders> borders_;
  std::vector<std::pair<const Decision*, std::size_t>> policies_;  // with the size of a snapshot
  History history_;
  Observer observer_;
};

}  // namespace brpsim
