#pragma once

#include "engine/calendar/calendar.hpp"
#include "scenarios/src/simulation/history.hpp"
#include "scenarios/src/simulation/region.hpp"

namespace brpsim {

// What happens at one time happens in this order.
enum class Stage {
  intervention,
  forward,
  day_ahead,
  gate_closure,
  delivery,
  cooperation,
  settlement,
  learning,
  record
};

// A batch of replications of one model, wired to a calendar. The model must outlive it.
class Simulation {
 public:
  using Observer = std::function<void(std::int64_t round)>;

  // Starts at round 0, or where `saved` stopped: one state per used lane, all from the same round. With
  // `replay_from`, the saved market is put back to that round instead, with an empty history.
  Simulation(const Model& model, const Batch& batch, const std::vector<State>& saved = {},
             std::optional<std::int64_t> replay_from = {});
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;

  // Called at the end of every round from now on.
  void observe(Observer observer) { observer_ = std::move(observer); }
  void run_until(std::int64_t round) { calendar_.run_until(round * steps_); }

  [[nodiscard]] std::int64_t rounds_done() const { return history_.rounds(); }
  [[nodiscard]] const Readings& readings() const { return readings_; }
  [[nodiscard]] const History& history() const { return history_; }
  [[nodiscard]] const Zone& zone() const { return zone_; }
  [[nodiscard]] Zone& zone() { return zone_; }
  [[nodiscard]] State save(std::size_t lane);

 private:
  void schedule_interventions();
  void schedule_rounds(std::int64_t first);

  void record(std::int64_t round);
  void take_snapshot(Trace& trace) const;

  const Model& model_;
  std::size_t width_;
  std::int64_t steps_;  // the calendar counts in steps
  Calendar calendar_;
  Zone zone_;
  std::optional<Region> region_;
  Readings readings_;
  History history_;
  std::vector<std::size_t> policy_sizes_;
  Observer observer_;
};

}  // namespace brpsim
